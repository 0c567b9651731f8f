# Prometheus alert rules for one deployment of vtr. Only the leading ingestor reports heights, queues
# and verdicts, so the rules drop its instance label and a change of leader restarts no timer.
groups:
  - name: vtr-progress
    rules:
      - alert: VtrNoLeader
        expr: absent(vtr_leader == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No ingestor leads, so answers are going stale.
          action: Check that an ingestor runs and reaches PostgreSQL. Its log says why a term ended.

      - alert: VtrBlockLag
        # The height is 0 during the initial sync.
        expr: max by (registry) (vtr_block_lag and vtr_block_height > 0) > 100
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.registry }} is {{ $value }} blocks behind its Indexer."
          action: Find the slow pass on the dashboard. Add dereferencers for pass1, evaluators for pass2.

      - alert: VtrNoCommit
        # By height and not by the time of the last revision, since an empty block makes none.
        expr: |
          max by (registry) (vtr_block_height) == max by (registry) (vtr_block_height offset 15m)
          and max by (registry) (vtr_block_lag) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Blocks of {{ $labels.registry }} wait, and none was committed for 15 minutes.
          action: Read the leading ingestor's log. Only a large initial sync should take this long.

      - alert: VtrIndexerDown
        expr: max by (registry) (vtr_indexer_up) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No Indexer of {{ $labels.registry }} can be followed.
          action: The leading ingestor's log gives the cause. Mend the Indexer, or list a second one.

      - alert: VtrIndexerStalled
        expr: |
          max by (registry) (vtr_indexer_height) == max by (registry) (vtr_indexer_height offset 15m)
          and max by (registry) (vtr_indexer_up) == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: The Indexer of {{ $labels.registry }} has shown no new block for 15 minutes.
          action: Compare its height with the chain's. Revocations are not seen while it stands still.

      - alert: VtrReconciliationFailing
        # Six tries at the default RECONCILE_INTERVAL.
        expr: |
          sum by (registry) (increase(vtr_reconciliations_total{outcome="failed"}[6h])) > 0
          unless sum by (registry) (increase(vtr_reconciliations_total{outcome!="failed"}[6h])) > 0
        for: 2h
        labels: {severity: warning}
        annotations:
          summary: The mirror of {{ $labels.registry }} cannot be compared with its Indexer.
          action: The leading ingestor's log gives the cause. Late changes go unrepaired meanwhile.

  - name: vtr-workers
    rules:
      - alert: VtrNoWorkers
        expr: max by (role) (vtr_workers) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No {{ $labels.role }} has joined the leader, so blocks cannot finish.
          action: Start one, or ask it for /v1/health/ready. It must reach BUS_ADVERTISE_HOST and BUS_PORT.

      - alert: VtrQueueStuck
        # Background work keeps a queue from emptying, so depth alone means nothing.
        expr: |
          max by (queue) (vtr_queue_depth{queue="fetch"}) > 0
            unless on () sum(rate(vtr_fetches_total[5m])) > 0
          or
          max by (queue) (vtr_queue_depth{queue="assess"}) > 0
            unless on () sum(rate(vtr_assessments_total[5m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} {{ $labels.queue }} tasks wait, and none is being finished."
          action: Read the workers' logs, and look for locks and a full disk in PostgreSQL.

      - alert: VtrFetchesFailing
        # Some hosts are always broken. When most are, the fault is likely ours.
        expr: |
          sum(rate(vtr_fetches_total{outcome!~"ok|not_modified"}[30m]))
            / sum(rate(vtr_fetches_total[30m])) > 0.5
          and sum(increase(vtr_fetches_total[30m])) >= 50
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of fetches fail."
          action: See the outcomes on the dashboard. Check DNS, OUTBOUND_PROXY and the trusted certificates.

      - alert: VtrTasksSetAside
        expr: sum by (queue) (increase(vtr_tasks_set_aside_total[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: A task of the {{ $labels.queue }} queue kept failing workers and was set aside.
          action: The leading ingestor's log names it. Check the workers' memory limit, then refresh the DID.

  - name: vtr-answers
    rules:
      - alert: VtrDatabaseDown
        expr: vtr_database_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Gateway {{ $labels.instance }} cannot reach PostgreSQL, and answers only from its cache.
          action: Bring PostgreSQL back. The services recover without a restart.

      - alert: VtrGatewayBehind
        expr: |
          max by (registry) (vtr_block_height) - on (registry) group_right vtr_served_block_height > 100
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Gateway {{ $labels.instance }} is {{ $value }} blocks behind on {{ $labels.registry }}.
          action: Check the replication of the database that it reads.

      - alert: VtrServerErrors
        expr: |
          sum by (api) (rate(vtr_requests_total{code=~"5..|UNAVAILABLE|INTERNAL"}[5m]))
            / sum by (api) (rate(vtr_requests_total[5m])) > 0.05
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value | humanizePercentage }} of {{ $labels.api }} requests fail on our side."
          action: For 503, check PostgreSQL or add gateways. For 500, read the gateway's log.

      - alert: VtrSlowRequests
        # A refresh waits for other people's hosts, and a stream lasts as long as its client likes.
        expr: |
          histogram_quantile(0.99, sum by (api, le) (
            rate(vtr_request_duration_seconds_bucket{route!~"(?i).*(refresh|watch).*"}[5m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The slowest 1% of {{ $labels.api }} requests take over {{ $value | humanizeDuration }}.
          action: Find the route on the dashboard. Check the load on PostgreSQL, or add gateways.

      - alert: VtrTrustedFell
        expr: |
          max(vtr_verdicts{status="TRUSTED"})
            < 0.8 * max(max_over_time(vtr_verdicts{status="TRUSTED"}[1h])) - 2
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over a fifth of the TRUSTED DIDs were lost within an hour; {{ $value }} are left.
          action: Resolve a few with detail=full. One revoked issuer or unreachable host can explain them all.

  - name: vtr-processes
    rules:
      - alert: VtrProcessDown
        expr: up{job=~"vtr.*"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job }} at {{ $labels.instance }} cannot be scraped."
          action: Check that it runs, and that HOST and METRICS_PORT let Prometheus reach it.

      - alert: VtrProcessNotReady
        expr: vtr_ready == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job }} at {{ $labels.instance }} runs but cannot work."
          action: Its /v1/health/ready gives the reason.
