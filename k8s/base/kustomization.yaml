# The five services, on a Kafka cluster and a PostgreSQL database that exist already. See docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

labels:
  - pairs:
      app.kubernetes.io/part-of: muster
    includeTemplates: true

resources:
  - gateway.yaml
  - validators.yaml
  - subscription-service.yaml
  - inventory-store.yaml
  - ingress.yaml
  - disruption-budgets.yaml
  - network-policies.yaml

patches:
  - path: pod.yaml
    target:
      kind: Deployment|StatefulSet

configMapGenerator:
  - name: muster
    literals:
      - KAFKA_BOOTSTRAP_SERVERS=kafka:9092
      - QUARKUS_LOG_CONSOLE_JSON_ENABLED=true
      - JAVA_TOOL_OPTIONS=-XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError -XX:+UseTransparentHugePages
  - name: muster-inventory-store
    literals:
      - QUARKUS_DATASOURCE_JDBC_URL=jdbc:postgresql://postgres:5432/muster
      # What an endpoint is told to connect to when it is enrolled.
      - MUSTER_STORE_PT_TLS_ADDRESS=posture.example.org:2710

images:
  - {name: muster-gateway, newTag: 0.1.0}
  - {name: muster-validator-wsh, newTag: 0.1.0}
  - {name: muster-validator-swima, newTag: 0.1.0}
  - {name: muster-subscription-service, newTag: 0.1.0}
  - {name: muster-inventory-store, newTag: 0.1.0}
