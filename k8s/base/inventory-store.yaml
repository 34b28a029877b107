apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-inventory-store
  labels: {app.kubernetes.io/name: muster-inventory-store}
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: muster-inventory-store}
  template:
    metadata:
      labels: {app.kubernetes.io/name: muster-inventory-store}
    spec:
      containers:
        - name: service
          image: muster-inventory-store
          envFrom:
            - configMapRef: {name: muster}
            - configMapRef: {name: muster-inventory-store}
            - secretRef: {name: muster-inventory-store-settings, optional: true}
          env:
            - name: MUSTER_ADMIN_TOKEN
              valueFrom:
                secretKeyRef: {name: muster, key: admin-token}
            - name: MUSTER_SERVICE_TOKEN
              valueFrom:
                secretKeyRef: {name: muster, key: service-token}
            - name: MUSTER_WEBHOOKS_KEY
              valueFrom:
                secretKeyRef: {name: muster, key: webhook-key}
            - name: QUARKUS_DATASOURCE_USERNAME
              valueFrom:
                secretKeyRef: {name: muster-database-app, key: username}
            - name: QUARKUS_DATASOURCE_PASSWORD
              valueFrom:
                secretKeyRef: {name: muster-database-app, key: password}
            - {name: MUSTER_STORE_CA, value: /etc/muster/pt-tls/ca.crt}
          ports:
            - {name: http, containerPort: 8080}
          resources:
            requests: {cpu: 500m, memory: 2Gi}
            limits: {memory: 2Gi}
          lifecycle:
            preStop:
              sleep: {seconds: 5}
          volumeMounts:
            - {name: pt-tls, mountPath: /etc/muster/pt-tls, readOnly: true}
      volumes:
        # The authority that enrollment hands to endpoints, without the gateway's key.
        - name: pt-tls
          secret:
            secretName: muster-pt-tls
            items:
              - {key: ca.crt, path: ca.crt}
---
apiVersion: v1
kind: Service
metadata:
  name: muster-inventory-store
spec:
  selector: {app.kubernetes.io/name: muster-inventory-store}
  ports:
    - {name: http, port: 80, targetPort: http}
