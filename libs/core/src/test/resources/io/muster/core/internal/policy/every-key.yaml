# Every key, none at its default.
health:
  firewall: false
  antivirus: {enabled: true, upToDate: false}
  antispyware: false
  automaticUpdates: false
  securityUpdates: {enforce: true, minimumSeverity: low, maxSyncAge: 2d, windowsUpdate: false, wsus: true}
healthXp:
  firewall: false
enforcement:
  mode: probation
  probationUntil: "2030-01-31T17:00:00+01:00"
  autoRemediate: true
  helpUrl: https://help.example.org/nap
  remediationServers: [192.0.2.1, "2001:db8::1"]
  withoutHealth: allow
  requireHealth: ["laptop-*"]
software:
  - id: no-telnet
    forbid: {name: "telnetd*", softwareId: "org.*", version: 1.10}
    remediation: Retirez le serveur telnet, s'il vous plaît.
    endpoints: ["web-*"]
    labels: {env: [prod, "stag*"], tier: 1}
    os: Debian 12
    mode: audit
  - require: {name: openssl, version: ">= 3.0.11-1~deb12u2"}
  - id: patched
    vulnerable: {severity: high, fixAvailable: true, grace: 1w, ignoreUnrated: true, allowPartialCoverage: true, ignorePaidFixes: true}
    exceptions:
      - {endpoints: db-1, advisories: [cve-2024-6387], reason: No sshd runs there., expires: "2030-01-31"}
freshness:
  - {endpoints: ["db-*"], labels: {role: server}, os: debian, maxAge: 10m}
  - {maxAge: 3d}
