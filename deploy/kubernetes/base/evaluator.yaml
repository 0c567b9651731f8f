apiVersion: apps/v1
kind: Deployment
metadata: {name: vtr-evaluator}
spec:
  selector:
    matchLabels: &labels {app.kubernetes.io/component: evaluator}
  template:
    metadata:
      labels: *labels
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: {matchLabels: *labels}
      containers:
        - name: vtr
          args: [evaluator]
          resources:
            requests: {cpu: 500m, memory: 256Mi}
            limits: {memory: 2Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: vtr-evaluator}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: evaluator}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: {name: vtr-evaluator}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: vtr-evaluator}
  minReplicas: 2
  maxReplicas: 6
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
