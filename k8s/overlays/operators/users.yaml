# What each service may do on the broker. Only validators write verdicts, and only the store writes policy.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: muster-gateway, labels: {strimzi.io/cluster: muster}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: muster., patternType: prefix}, operations: [Describe]}
      - {resource: {type: topic, name: muster.tokens}, operations: [Read]}
      - {resource: {type: topic, name: muster.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: muster.replies}, operations: [Read]}
      - {resource: {type: topic, name: muster.prompts}, operations: [Read]}
      - {resource: {type: topic, name: muster.credentials}, operations: [Read]}
      - {resource: {type: topic, name: muster.wsh.requests}, operations: [Write]}
      - {resource: {type: topic, name: muster.swima.requests}, operations: [Write]}
      - {resource: {type: topic, name: muster.presence}, operations: [Write]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: muster-validator-wsh, labels: {strimzi.io/cluster: muster}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: muster., patternType: prefix}, operations: [Describe]}
      - {resource: {type: topic, name: muster.tokens}, operations: [Read]}
      - {resource: {type: topic, name: muster.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: muster.wsh.requests}, operations: [Read]}
      - {resource: {type: topic, name: muster.policy}, operations: [Read]}
      - {resource: {type: topic, name: muster.verdicts}, operations: [Write]}
      - {resource: {type: topic, name: muster.replies}, operations: [Write]}
      - {resource: {type: topic, name: muster.prompts}, operations: [Write]}
      - {resource: {type: group, name: muster.validator-wsh}, operations: [Read]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: muster-validator-swima, labels: {strimzi.io/cluster: muster}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: muster., patternType: prefix}, operations: [Describe]}
      - {resource: {type: topic, name: muster.tokens}, operations: [Read]}
      - {resource: {type: topic, name: muster.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: muster.swima.requests}, operations: [Read]}
      - {resource: {type: topic, name: muster.policy}, operations: [Read]}
      - {resource: {type: topic, name: muster.advisories}, operations: [Read]}
      - {resource: {type: topic, name: muster.endpoints}, operations: [Read]}
      - {resource: {type: topic, name: muster.verdicts}, operations: [Write]}
      - {resource: {type: topic, name: muster.inventory.reports}, operations: [Write]}
      - {resource: {type: topic, name: muster.replies}, operations: [Write]}
      - {resource: {type: topic, name: muster.prompts}, operations: [Write]}
      - {resource: {type: group, name: muster.validator-swima}, operations: [Read]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: muster-subscription-service, labels: {strimzi.io/cluster: muster}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: muster., patternType: prefix}, operations: [Describe]}
      - {resource: {type: topic, name: muster.tokens}, operations: [Read]}
      - {resource: {type: topic, name: muster.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: muster.verdicts}, operations: [Read]}
      - {resource: {type: topic, name: muster.inventory.reports}, operations: [Read]}
      - {resource: {type: topic, name: muster.subscriptions}, operations: [Read]}
      - {resource: {type: topic, name: muster.subscriber., patternType: prefix}, operations: [Read, Write]}
      - {resource: {type: topic, name: muster.inventory.changes}, operations: [Write]}
      - {resource: {type: topic, name: muster.subscription-service-, patternType: prefix}, operations: [Read, Write, Create, DescribeConfigs]}
      - {resource: {type: group, name: muster.subscription-service}, operations: [Read]}
      - {resource: {type: group, name: muster.webhooks}, operations: [Read]}
      - {resource: {type: transactionalId, name: muster.subscription-service-, patternType: prefix}, operations: [Write, Describe]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: muster-inventory-store, labels: {strimzi.io/cluster: muster}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: muster., patternType: prefix}, operations: [Describe]}
      - {resource: {type: topic, name: muster.tokens}, operations: [Read, Write]}
      - {resource: {type: topic, name: muster.dead-letters}, operations: [Write]}
      - {resource: {type: topic, name: muster.verdicts}, operations: [Read]}
      - {resource: {type: topic, name: muster.presence}, operations: [Read]}
      - {resource: {type: topic, name: muster.inventory.reports}, operations: [Read, Write]}
      - {resource: {type: topic, name: muster.inventory.changes}, operations: [Read]}
      - {resource: {type: topic, name: muster.advisories}, operations: [Read, Write]}
      - {resource: {type: topic, name: muster.policy}, operations: [Write]}
      - {resource: {type: topic, name: muster.credentials}, operations: [Write]}
      - {resource: {type: topic, name: muster.endpoints}, operations: [Write]}
      - {resource: {type: topic, name: muster.subscriptions}, operations: [Write]}
      - {resource: {type: topic, name: muster.prompts}, operations: [Write]}
      - {resource: {type: topic, name: muster.wsh.requests}, operations: [Write]}
      - {resource: {type: topic, name: muster.swima.requests}, operations: [Write]}
      - {resource: {type: topic, name: muster.subscriber., patternType: prefix}, operations: [Create, Delete]}
      - {resource: {type: group, name: muster.store., patternType: prefix}, operations: [Read]}
      - {resource: {type: group, name: muster.subscription-service}, operations: [Describe]}
      - {resource: {type: group, name: muster.webhooks}, operations: [Describe]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: muster-autoscaler, labels: {strimzi.io/cluster: muster}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: muster., patternType: prefix}, operations: [Describe]}
      - {resource: {type: group, name: muster.validator-, patternType: prefix}, operations: [Describe]}
