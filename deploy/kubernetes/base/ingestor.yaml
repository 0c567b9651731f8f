# One leads. The other stands by, and counts as ready.
apiVersion: apps/v1
kind: Deployment
metadata: {name: vtr-ingestor}
spec:
  replicas: 2
  selector:
    matchLabels: &labels {app.kubernetes.io/component: ingestor}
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
          args: [ingestor]
          env:
            - name: BUS_ADVERTISE_HOST
              valueFrom: {fieldRef: {fieldPath: status.podIP}}
          ports:
            - {name: bus, containerPort: 5555}
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 2Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: vtr-ingestor}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: ingestor}
