# Muster with a Kafka cluster and a database of its own. Needs Strimzi, CloudNativePG and KEDA.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

namespace: muster

resources:
  - ../../base
  - kafka.yaml
  - topics.yaml
  - users.yaml
  - database.yaml
  - autoscaler-login.yaml

components:
  - ../../components/keda

configMapGenerator:
  - name: muster
    behavior: merge
    literals:
      # With its namespace, since KEDA connects from another.
      - KAFKA_BOOTSTRAP_SERVERS=muster-kafka-bootstrap.muster.svc:9093
      - KAFKA_SECURITY_PROTOCOL=SASL_SSL
      - KAFKA_SASL_MECHANISM=SCRAM-SHA-512
      - KAFKA_SSL_TRUSTSTORE_TYPE=PEM
      - KAFKA_SSL_TRUSTSTORE_LOCATION=/etc/muster/kafka/ca.crt
  - name: muster-inventory-store
    behavior: merge
    literals:
      - QUARKUS_DATASOURCE_JDBC_URL=jdbc:postgresql://muster-database-rw:5432/muster?sslmode=verify-full&sslrootcert=/etc/muster/database/ca.crt

patches:
  - path: kafka-login.yaml
    target:
      kind: Deployment|StatefulSet
  - path: database-ca.yaml
  - target:
      kind: ScaledObject
    patch: |
      - {op: add, path: /spec/triggers/0/authenticationRef, value: {name: muster-autoscaler}}
      - {op: add, path: /spec/triggers/0/metadata/sasl, value: scram_sha512}
      - {op: add, path: /spec/triggers/0/metadata/tls, value: enable}

# Each service logs in as the KafkaUser of its own name.
replacements:
  - source: {kind: KafkaUser, name: muster-gateway}
    targets:
      - select: {kind: Deployment, name: muster-gateway}
        fieldPaths: ["spec.template.spec.containers.0.env.[name=KAFKA_SASL_JAAS_CONFIG].valueFrom.secretKeyRef.name"]
  - source: {kind: KafkaUser, name: muster-validator-wsh}
    targets:
      - select: {kind: Deployment, name: muster-validator-wsh}
        fieldPaths: ["spec.template.spec.containers.0.env.[name=KAFKA_SASL_JAAS_CONFIG].valueFrom.secretKeyRef.name"]
  - source: {kind: KafkaUser, name: muster-validator-swima}
    targets:
      - select: {kind: Deployment, name: muster-validator-swima}
        fieldPaths: ["spec.template.spec.containers.0.env.[name=KAFKA_SASL_JAAS_CONFIG].valueFrom.secretKeyRef.name"]
  - source: {kind: KafkaUser, name: muster-subscription-service}
    targets:
      - select: {kind: StatefulSet, name: muster-subscription-service}
        fieldPaths: ["spec.template.spec.containers.0.env.[name=KAFKA_SASL_JAAS_CONFIG].valueFrom.secretKeyRef.name"]
  - source: {kind: KafkaUser, name: muster-inventory-store}
    targets:
      - select: {kind: Deployment, name: muster-inventory-store}
        fieldPaths: ["spec.template.spec.containers.0.env.[name=KAFKA_SASL_JAAS_CONFIG].valueFrom.secretKeyRef.name"]
