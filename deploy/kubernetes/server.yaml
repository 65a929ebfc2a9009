# It needs the secret nearish-tls: see docs/deploying.md.
apiVersion: v1
kind: Service
metadata:
  name: nearish
  labels: {app.kubernetes.io/name: nearish}
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: nearish}
  ports:
    - {name: api, port: 7878, targetPort: api}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: nearish
spec:
  serviceName: nearish
  # A second pod would be a second database, not a copy.
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: nearish}
  template:
    metadata:
      labels: {app.kubernetes.io/name: nearish}
    spec:
      automountServiceAccountToken: false
      # Their variables would start with NEARISH_, as settings do.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      initContainers:
        - name: first-key
          image: nearish:0.1.0
          command: [nearish-first-key, /var/lib/nearish]
          securityContext: &confined
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 256Mi}
          volumeMounts:
            - {name: state, mountPath: /var/lib/nearish}
      containers:
        - name: nearish
          image: nearish:0.1.0
          args: [serve, --tls-cert, /etc/nearish/tls.crt, --tls-key, /etc/nearish/tls.key]
          env:
            # A quarter of the memory.
            - {name: NEARISH_MAX_REQUEST_MIB, value: "1024"}
            - {name: NEARISH_THREADS, value: "2"}
          ports:
            - {name: api, containerPort: 7878}
          securityContext: *confined
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          startupProbe:
            httpGet: {path: /livez, port: api, scheme: HTTPS}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /livez, port: api, scheme: HTTPS}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: api, scheme: HTTPS}
            periodSeconds: 5
            timeoutSeconds: 5
          volumeMounts:
            - {name: state, mountPath: /var/lib/nearish}
            - {name: tls, mountPath: /etc/nearish, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: nearish-tls, defaultMode: 288} # 0440
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 20Gi}
