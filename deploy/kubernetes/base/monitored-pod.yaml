# Every service but the gateway has its metrics and health on METRICS_PORT.
apiVersion: apps/v1
kind: Deployment
metadata: {name: any}
spec:
  template:
    metadata:
      annotations: {prometheus.io/port: "9464"}
    spec:
      containers:
        - name: vtr
          ports:
            - {name: http, containerPort: 9464}
