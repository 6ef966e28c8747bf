"""Modules are loaded by name on first use, where PyInstaller's analysis cannot see them."""

from PyInstaller.utils.hooks import collect_submodules

hiddenimports = collect_submodules("ldapwire", lambda name: "_pyinstaller" not in name)
