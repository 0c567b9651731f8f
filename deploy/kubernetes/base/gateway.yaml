apiVersion: apps/v1
kind: Deployment
metadata: {name: vtr-gateway}
spec:
  strategy:
    rollingUpdate: {maxUnavailable: 0}
  selector:
    matchLabels: &labels {app.kubernetes.io/component: gateway}
  template:
    metadata:
      labels: *labels
      annotations: {prometheus.io/port: "3000"}
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: {matchLabels: *labels}
      containers:
        - name: vtr
          args: [gateway]
          ports:
            - {name: http, containerPort: 3000}
            - {name: grpc, containerPort: 50051}
          resources:
            requests: {cpu: 500m, memory: 384Mi}
            limits: {memory: 1Gi}
          # Requests keep coming until every node has dropped the pod from the Service.
          lifecycle:
            preStop:
              exec: {command: [sleep, "5"]}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: vtr-gateway}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: gateway}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: {name: vtr-gateway}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: vtr-gateway}
  minReplicas: 2
  maxReplicas: 6
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
---
apiVersion: v1
kind: Service
metadata: {name: vtr}
spec:
  selector: {app.kubernetes.io/component: gateway}
  ports:
    - {name: http, port: 3000, targetPort: http}
    - {name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c}
