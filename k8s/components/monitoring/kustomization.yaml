# Scraping and alerts for the Prometheus Operator, and a dashboard for the sidecar of Grafana.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - pod-monitor.yaml
  - alerts.yaml

configMapGenerator:
  - name: muster-dashboard
    files: [dashboard.json]
    options:
      disableNameSuffixHash: true
      labels: {grafana_dashboard: "1"}
