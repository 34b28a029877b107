apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: muster
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels: {app.kubernetes.io/part-of: muster}
  podMetricsEndpoints:
    - {port: http, path: /q/metrics}
