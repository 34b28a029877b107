# All that is not allowed here or below is denied. Label the namespaces of your ingress controller and Prometheus.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: muster
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/part-of: muster}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {muster.io/monitoring: "true"}
      ports: [{port: http}]
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53}]
    # Kafka.
    - ports: [{port: 9092}, {port: 9093}]
    # An OpenTelemetry collector.
    - ports: [{port: 4317}, {port: 4318}]
---
# Endpoints come from anywhere. Port 443 is for an identity provider.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: muster-gateway
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: muster-gateway}
  ingress:
    - ports: [{port: pt-tls}, {port: radius, protocol: UDP}]
    - from:
        - namespaceSelector:
            matchLabels: {muster.io/ingress: "true"}
      ports: [{port: http}]
  egress:
    - ports: [{port: 443}]
---
# The validator reads the store's copy of an inventory.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: muster-validator-swima
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: muster-validator-swima}
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: muster-inventory-store}
      ports: [{port: http}]
---
# Webhooks.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: muster-subscription-service
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: muster-subscription-service}
  policyTypes: [Egress]
  egress:
    - ports: [{port: 443}]
---
# PostgreSQL, and port 443 for advisory feeds and an identity provider.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: muster-inventory-store
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: muster-inventory-store}
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: muster-validator-swima}
        - namespaceSelector:
            matchLabels: {muster.io/ingress: "true"}
      ports: [{port: http}]
  egress:
    - ports: [{port: 5432}, {port: 443}]
