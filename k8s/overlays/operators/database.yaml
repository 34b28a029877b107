# CloudNativePG puts the owner's login into the Secret muster-database-app.
apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: muster-database
spec:
  instances: 3
  bootstrap:
    initdb: {database: muster, owner: muster}
  postgresql:
    # The store commits its Kafka offsets after the database, so a failover must not lose a commit.
    synchronous: {method: any, number: 1}
  resources:
    requests: {cpu: 500m, memory: 2Gi}
    limits: {memory: 2Gi}
  storage: {size: 20Gi}
