apiVersion: apps/v1
kind: Deployment
metadata: {name: vtr-dereferencer}
spec:
  selector:
    matchLabels: &labels {app.kubernetes.io/component: dereferencer}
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
          args: [dereferencer]
          resources:
            requests: {cpu: 250m, memory: 256Mi}
            limits: {memory: 2Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: vtr-dereferencer}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: dereferencer}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: {name: vtr-dereferencer}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: vtr-dereferencer}
  minReplicas: 2
  maxReplicas: 6
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
