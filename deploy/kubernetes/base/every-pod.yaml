# What the pods of all four services share.
apiVersion: apps/v1
kind: Deployment
metadata: {name: any}
spec:
  template:
    metadata:
      annotations: {prometheus.io/scrape: "true"}
    spec:
      automountServiceAccountToken: false
      # A Service named `postgres` would otherwise set POSTGRES_PORT.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      volumes:
        - name: secrets
          secret: {secretName: vtr, defaultMode: 288} # 0440
      containers:
        - name: vtr
          image: vtr
          envFrom:
            - configMapRef: {name: vtr}
          env:
            - {name: DATABASE_URL_FILE, value: /etc/vtr/secrets/database-url}
          volumeMounts:
            - {name: secrets, mountPath: /etc/vtr/secrets, readOnly: true}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          # Being alive does not depend on the database, so its outage restarts nothing.
          startupProbe:
            httpGet: {path: /v1/health, port: http}
            periodSeconds: 1
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /v1/health, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /v1/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
