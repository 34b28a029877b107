apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-inventory-store
spec:
  template:
    spec:
      containers:
        - name: service
          volumeMounts:
            - {name: database-ca, mountPath: /etc/muster/database, readOnly: true}
      volumes:
        - name: database-ca
          secret:
            secretName: muster-database-ca
            items:
              - {key: ca.crt, path: ca.crt}
