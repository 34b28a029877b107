# Every key is optional. The health values shown are the defaults.
health:
  firewall: true
  antivirus: {enabled: true, upToDate: true}
  antispyware: {enabled: true, upToDate: true}
  automaticUpdates: true
  securityUpdates: {enforce: false, minimumSeverity: important, maxSyncAge: PT22H}
software:
#  - id: no-telnet
#    forbid: {name: "telnetd*"}
#    remediation: Remove the telnet server.
#  - id: patched-openssl
#    require: {name: openssl, version: ">= 3.0.11-1~deb12u2"}
#    endpoints: ["web-*"]
#    mode: audit
#  - id: no-known-holes
#    vulnerable: {severity: high, fixAvailable: true, grace: 7d}
