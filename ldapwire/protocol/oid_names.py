"""The names that the commands show for controls and extended operations, before any class's."""

from ldapwire._ber.oid import arcs

OID_NAMES = {
    # RFCs and drafts
    **arcs("1.3.6.1.1", "19 Turn 21.1 StartTransaction 21.2 TransactionSpecification"),
    **arcs("1.3.6.1.1", "21.3 EndTransaction 21.4 AbortedTransaction 22 DontUseCopy"),
    **arcs("1.3.6.1.4.1.1466", "20036 NoticeOfDisconnection 101.119.1 Refresh"),
    "1.2.826.0.1.3344810.2.3": "MatchedValues",
    "1.3.6.1.4.1.21008.108.63.1": "SessionTracking",
    # OpenLDAP
    **arcs("1.3.6.1.4.1.4203", "1.10.1 Subentries 1.10.2 NoOp 666.5.2 NoOp 666.5.12 Relax"),
    **arcs("1.3.6.1.4.1.4203.666", "5.14 ValueSort 5.16 Dereference 11.3 ChainingBehavior"),
    # 389-ds and its Netscape ancestors
    **arcs(
        "2.16.840.1.113730.3",
        """4.3 PersistentSearch 4.4 PasswordExpired 4.5 PasswordExpiring 4.7 EntryChangeNotification
        4.12 ProxiedAuthorizationV1 4.15 AuthorizationIdentityResponse
        4.16 AuthorizationIdentityRequest 4.17 RealAttributesOnly 4.19 VirtualAttributesOnly
        5.3 StartReplication 5.5 EndReplication 5.6 ReplicationEntry 5.12 StartReplication90""",
    ),
    **arcs("1.3.6.1.4.1.42.2.27.9.5", "2 GetEffectiveRights 8 AccountUsable"),
    # Active Directory ([MS-ADTS] 3.1.1.3.4)
    **arcs(
        "1.2.840.113556.1.4",
        """417 ShowDeleted 521 CrossDomainMoveTarget 528 Notification 619 LazyCommit 802 RangeOption
        805 TreeDelete 970 GetStats 1338 VerifyName 1339 DomainScope 1340 SearchOptions
        1341 RODCDCPromo 1413 PermissiveModify 1504 AttributeScopedQuery 1781 FastBind 1852 Quota
        1907 ShutdownNotify 1948 RangeRetrievalNoError 1974 ForceUpdate 2026 InputDN
        2064 ShowRecycled 2065 ShowDeactivatedLink 2066 PolicyHintsDeprecated 2090 DirSyncEx
        2204 TreeDeleteEx 2205 UpdateStats 2206 SearchHints 2211 ExpectedEntryCount 2212 Batch
        2239 PolicyHints 2255 SetOwner 2256 BypassQuota 2309 LinkTTL""",
    ),
}
