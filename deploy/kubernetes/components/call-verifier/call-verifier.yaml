apiVersion: apps/v1
kind: Deployment
metadata: {name: vtr-call-verifier}
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0}
  selector:
    matchLabels: &labels {app.kubernetes.io/name: vtr-calls}
  template:
    metadata:
      labels: *labels
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "3000"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: vtr
          image: vtr
          args: [call-verifier]
          envFrom:
            - configMapRef: {name: vtr-calls}
          ports:
            - {name: http, containerPort: 3000}
            - {name: grpc, containerPort: 50051}
          resources:
            requests: {cpu: 250m, memory: 384Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          startupProbe:
            httpGet: {path: /v1/health, port: http}
            periodSeconds: 1
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /v1/health, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /v1/health/ready, port: http}
            periodSeconds: 5
          # Requests keep coming until every node has dropped the pod from the Service.
          lifecycle:
            preStop:
              exec: {command: [sleep, "5"]}
---
apiVersion: v1
kind: Service
metadata: {name: vtr-calls}
spec:
  selector: {app.kubernetes.io/name: vtr-calls}
  ports:
    - {name: http, port: 3000, targetPort: http}
    - {name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c}
---
# It may reach the name server and the Internet, and nothing else in the cluster.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: vtr-calls}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: vtr-calls}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{port: http}, {port: grpc}]
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
        - ipBlock: {cidr: "2000::/3"}
      ports: [{protocol: TCP}]
