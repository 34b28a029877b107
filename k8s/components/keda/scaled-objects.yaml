apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: muster-validator-wsh
spec:
  scaleTargetRef: {name: muster-validator-wsh}
  pollingInterval: 5
  minReplicaCount: 2
  maxReplicaCount: 12
  triggers:
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BOOTSTRAP_SERVERS
        consumerGroup: muster.validator-wsh
        topic: muster.wsh.requests
        lagThreshold: "500"
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: muster-validator-swima
spec:
  scaleTargetRef: {name: muster-validator-swima}
  pollingInterval: 5
  minReplicaCount: 2
  maxReplicaCount: 12
  triggers:
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BOOTSTRAP_SERVERS
        consumerGroup: muster.validator-swima
        topic: muster.swima.requests
        lagThreshold: "50"
