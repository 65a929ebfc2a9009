# A backup each night, kept for a week. It needs the secret nearish-backup: see docs/deploying.md.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: nearish-backups
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 50Gi}
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: nearish-backup
spec:
  schedule: "0 2 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 2
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            runAsUser: 65532
            runAsGroup: 65532
            fsGroup: 65532
            seccompProfile: {type: RuntimeDefault}
          containers:
            - name: backup
              image: nearish:0.1.0
              command:
                - sh
                - -ec
                - |
                  rm -f /backups/new
                  nearish backup /backups/new --server https://nearish:7878 --tls-ca /etc/nearish/ca.crt \
                    --key-file /etc/nearish/key
                  mv /backups/new "/backups/`date +%A`.backup"
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: {drop: [ALL]}
              resources:
                requests: {cpu: 100m, memory: 256Mi}
                limits: {memory: 2Gi}
              volumeMounts:
                - {name: backups, mountPath: /backups}
                - {name: credentials, mountPath: /etc/nearish, readOnly: true}
          volumes:
            - name: backups
              persistentVolumeClaim: {claimName: nearish-backups}
            - name: credentials
              secret: {secretName: nearish-backup, defaultMode: 288} # 0440
