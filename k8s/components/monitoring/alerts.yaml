apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: muster
spec:
  groups:
    - name: muster
      rules:
        - alert: MusterServiceDown
          expr: sum by (job) (up{job=~"muster-.+"}) == 0
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: No replica of {{ $labels.job }} answers.
        - alert: MusterAssessmentsUnanswered
          expr: |
            sum by (topic) (rate(muster_relay_requests_seconds_count{outcome!="answered"}[5m]))
              / sum by (topic) (rate(muster_relay_requests_seconds_count[5m])) > 0.01
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: Requests on {{ $labels.topic }} get no answer, so healthy endpoints are kept out.
        - alert: MusterConsumerBehind
          expr: sum by (consumer) (muster_consumer_lag) > 10000
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.consumer }} is {{ $value }} records behind. Add replicas, or look at its database."
        - alert: MusterDeadLetters
          expr: sum by (consumer) (increase(muster_dead_letters_total[15m])) > 0
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.consumer }} set records aside. Their causes are on muster.dead-letters."
        - alert: MusterRadiusDiscards
          expr: sum by (cause) (rate(muster_radius_discards_total[5m])) > 1
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: RADIUS requests are being dropped ({{ $labels.cause }}). Check the clients and their secrets.
