# Every topic but the subscribers', which the store creates. Those with 12 partitions must all have the same number.
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.wsh.requests, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {retention.ms: 3600000, segment.ms: 3600000}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.swima.requests, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {retention.ms: 3600000, segment.ms: 3600000}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.replies, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {retention.ms: 3600000, segment.ms: 3600000}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.prompts, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {retention.ms: 3600000, segment.ms: 3600000}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.presence, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 1, replicas: 3, config: {retention.ms: 3600000, segment.ms: 3600000}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.verdicts, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {retention.ms: 604800000, segment.ms: 604800000}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.inventory.reports, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {retention.ms: 604800000, segment.ms: 604800000}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.inventory.changes, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {retention.ms: 604800000, segment.ms: 604800000}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.dead-letters, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {retention.ms: 2592000000, segment.ms: 2592000000}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.policy, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 1, replicas: 3, config: {cleanup.policy: compact}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.advisories, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 1, replicas: 3, config: {cleanup.policy: compact}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.credentials, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 1, replicas: 3, config: {cleanup.policy: compact}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.endpoints, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 1, replicas: 3, config: {cleanup.policy: compact}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.tokens, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 1, replicas: 3, config: {cleanup.policy: compact}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.subscriptions, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {cleanup.policy: compact}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: muster.subscription-service-state-changelog, labels: {strimzi.io/cluster: muster}}
spec: {partitions: 12, replicas: 3, config: {cleanup.policy: compact, segment.bytes: 67108864}}
