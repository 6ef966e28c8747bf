package main

import (
	"bufio"
	"crypto/x509"
	"encoding/hex"
	"encoding/json"
	"os"
)

func main() {
	lines, out := bufio.NewScanner(os.Stdin), json.NewEncoder(os.Stdout)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		der, _ := hex.DecodeString(lines.Text())
		if certificate, err := x509.ParseCertificate(der); err == nil {
			out.Encode(certificate.Subject.String())
		} else {
			out.Encode(nil)
		}
	}
}
