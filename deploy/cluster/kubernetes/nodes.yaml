# Three nodes, in place of ../../kubernetes/server.yaml. They need the secrets nearish-tls and nats-tls: see docs/deploying.md.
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
  # Change NEARISH_NODES with it.
  replicas: 3
  podManagementPolicy: Parallel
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
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: {app.kubernetes.io/name: nearish}
      initContainers:
        - name: first-key
          image: nearish:0.1.0
          command: [nearish-first-key, /var/lib/nearish]
          env: &settings
            - {name: NEARISH_CLUSTER, value: "tls://nats-0.nats:4222,tls://nats-1.nats:4222,tls://nats-2.nats:4222"}
            - {name: NEARISH_NODES, value: "3"}
            - name: NEARISH_NODE
              valueFrom:
                fieldRef: {fieldPath: "metadata.labels['apps.kubernetes.io/pod-index']"}
            - {name: NEARISH_NATS_TLS_CA, value: /etc/nats/tls.crt}
            - {name: NEARISH_NATS_TLS_CERT, value: /etc/nats/tls.crt}
            - {name: NEARISH_NATS_TLS_KEY, value: /etc/nats/tls.key}
            # A quarter of the memory.
            - {name: NEARISH_MAX_REQUEST_MIB, value: "1024"}
            - {name: NEARISH_THREADS, value: "2"}
          securityContext: &confined
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources: &resources
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          volumeMounts: &mounts
            - {name: state, mountPath: /var/lib/nearish}
            - {name: tls, mountPath: /etc/nearish, readOnly: true}
            - {name: nats-tls, mountPath: /etc/nats, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      containers:
        - name: nearish
          image: nearish:0.1.0
          args: [serve, --tls-cert, /etc/nearish/tls.crt, --tls-key, /etc/nearish/tls.key]
          env: *settings
          ports:
            - {name: api, containerPort: 7878}
          securityContext: *confined
          resources: *resources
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
          volumeMounts: *mounts
      volumes:
        - name: tls
          secret: {secretName: nearish-tls, defaultMode: 288} # 0440
        - name: nats-tls
          secret: {secretName: nats-tls, defaultMode: 288}
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 20Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: nearish
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: nearish}
