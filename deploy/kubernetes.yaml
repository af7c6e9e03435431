# Silos, PostgreSQL and Redis. Push the image of the Dockerfile, name it below, and then:
#   grid certs
#   kubectl create secret generic grid --from-file=certs/silo.pem --from-literal=password="$(openssl rand -hex 16)"
#   kubectl apply -f deploy/kubernetes.yaml
# A client must reach the pods' own addresses, as a pod in the cluster does: --cluster grid-silo
apiVersion: apps/v1
kind: Deployment
metadata: { name: grid-silo }
spec:
  replicas: 3
  # Silos of two releases may refuse to mix.
  strategy: { type: Recreate }
  selector: { matchLabels: { app: grid-silo } }
  template:
    metadata: { labels: { app: grid-silo } }
    spec:
      terminationGracePeriodSeconds: 40
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, fsGroup: 1654 }
      containers:
        - name: silo
          image: yield-grid:0.1.0
          args: [silo, --health-port, "8080", --certificate, /certs/silo.pem]
          env:
            - { name: PASSWORD, valueFrom: { secretKeyRef: { name: grid, key: password } } }
            - { name: GRID_ADDRESS, valueFrom: { fieldRef: { fieldPath: status.podIP } } }
            - { name: GRID_THREADS, valueFrom: { resourceFieldRef: { resource: requests.cpu } } }
            - { name: GRID_STORE, value: "postgres://grid:$(PASSWORD)@grid-postgres/grid" }
            - { name: GRID_MEMBERSHIP, value: "redis://:$(PASSWORD)@grid-redis" }
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: health, containerPort: 8080 }
          resources:
            requests: { cpu: "4", memory: 1Gi }
            limits: { memory: 2Gi }
          startupProbe: { httpGet: { path: /readyz, port: health }, periodSeconds: 2, failureThreshold: 90 }
          readinessProbe: { httpGet: { path: /readyz, port: health }, periodSeconds: 5 }
          livenessProbe: { httpGet: { path: /healthz, port: health }, periodSeconds: 10, timeoutSeconds: 5 }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: certificate, mountPath: /certs, readOnly: true }
      volumes:
        - name: certificate
          secret: { secretName: grid, defaultMode: 288, items: [{ key: silo.pem, path: silo.pem }] }
---
apiVersion: v1
kind: Service
metadata: { name: grid-silo }
spec:
  # The name resolves to every silo, and the client chooses among them.
  clusterIP: None
  selector: { app: grid-silo }
  ports: [{ port: 30000, targetPort: gateway }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: { name: grid-postgres }
spec:
  serviceName: grid-postgres
  selector: { matchLabels: { app: grid-postgres } }
  template:
    metadata: { labels: { app: grid-postgres } }
    spec:
      containers:
        - name: postgres
          image: postgres:17
          args: [-c, max_connections=500] # a silo takes up to four
          env:
            - { name: POSTGRES_USER, value: grid }
            - { name: POSTGRES_PASSWORD, valueFrom: { secretKeyRef: { name: grid, key: password } } }
            - { name: PGDATA, value: /results/data }
          ports: [{ name: postgres, containerPort: 5432 }]
          readinessProbe: { exec: { command: [pg_isready, --host, 127.0.0.1, --username, grid] } }
          volumeMounts: [{ name: results, mountPath: /results }]
  volumeClaimTemplates:
    - metadata: { name: results }
      spec: { accessModes: [ReadWriteOnce], resources: { requests: { storage: 20Gi } } }
---
apiVersion: v1
kind: Service
metadata: { name: grid-postgres }
spec:
  selector: { app: grid-postgres }
  ports: [{ port: 5432, targetPort: postgres }]
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: grid-redis }
spec:
  selector: { matchLabels: { app: grid-redis } }
  template:
    metadata: { labels: { app: grid-redis } }
    spec:
      containers:
        - name: redis
          image: redis:7
          args: [redis-server, --save, "", --requirepass, $(PASSWORD)]
          env:
            - { name: PASSWORD, valueFrom: { secretKeyRef: { name: grid, key: password } } }
          ports: [{ name: redis, containerPort: 6379 }]
          readinessProbe: { tcpSocket: { port: redis } }
---
apiVersion: v1
kind: Service
metadata: { name: grid-redis }
spec:
  selector: { app: grid-redis }
  ports: [{ port: 6379, targetPort: redis }]
