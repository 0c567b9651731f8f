# For `promtool test rules`. There is a sample each minute. Each case lists every alert that fires,
# so a rule that fires where it should not fails too.
rule_files: [../../deploy/monitoring/alerts.yml]
evaluation_interval: 1m

tests:
  - name: a change of leader is quiet, and no leader is not
    interval: 1m
    input_series:
      - {series: 'vtr_leader{instance="a"}', values: 1x4 0x20}
      - {series: 'vtr_leader{instance="b"}', values: 0x5 1x4 0x20}
    promql_expr_test:
      - {expr: &firing 'count without (alertstate, severity) (ALERTS{alertstate="firing"})', eval_time: 5m}
      - {expr: *firing, eval_time: 10m}
      - {expr: *firing, eval_time: 15m, exp_samples: [{labels: '{alertname="VtrNoLeader"}', value: 1}]}

  - name: no ingestor at all is no leader
    interval: 1m
    promql_expr_test:
      - {expr: *firing, eval_time: 3m, exp_samples: [{labels: '{alertname="VtrNoLeader"}', value: 1}]}

  - name: lag counts across a change of leader, but not during the initial sync
    interval: 1m
    input_series:
      - &leader {series: vtr_leader, values: 1x600}
      - {series: 'vtr_block_lag{registry="main",instance="a"}', values: 500x5 stale}
      - {series: 'vtr_block_height{registry="main",instance="a"}', values: 10+1x5 stale}
      - {series: 'vtr_block_lag{registry="main",instance="b"}', values: _x6 500x10}
      - {series: 'vtr_block_height{registry="main",instance="b"}', values: _x6 20+1x10}
      - {series: 'vtr_block_lag{registry="new",instance="b"}', values: 9000x16}
      - {series: 'vtr_block_height{registry="new",instance="b"}', values: 0x16}
    alert_rule_test:
      - {alertname: VtrBlockLag, eval_time: 9m}
      - alertname: VtrBlockLag
        eval_time: 11m
        exp_alerts:
          - exp_labels: {registry: main, severity: warning}
            exp_annotations:
              summary: main is 500 blocks behind its Indexer.
              action: Find the slow pass on the dashboard. Add dereferencers for pass1, evaluators for pass2.

  - name: a height that stands still is our fault only while blocks wait
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_block_height{registry="stuck"}', values: 7x30}
      - {series: 'vtr_block_lag{registry="stuck"}', values: 1+1x30}
      - {series: 'vtr_block_height{registry="moving"}', values: 7+1x30}
      - {series: 'vtr_block_lag{registry="moving"}', values: 1x30}
      - {series: 'vtr_indexer_height{registry="moving"}', values: 8+1x30}
      - {series: 'vtr_indexer_up{registry="moving"}', values: 1x30}
      - {series: 'vtr_block_height{registry="halted"}', values: 7x30}
      - {series: 'vtr_block_lag{registry="halted"}', values: 0x30}
      - {series: 'vtr_indexer_height{registry="halted"}', values: 7x30}
      - {series: 'vtr_indexer_up{registry="halted"}', values: 1x30}
      - {series: 'vtr_indexer_height{registry="down"}', values: 7x30}
      - {series: 'vtr_indexer_up{registry="down"}', values: 1x10 0x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 14m}
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="VtrNoCommit",registry="stuck"}', value: 1}
          - {labels: '{alertname="VtrIndexerStalled",registry="halted"}', value: 1}
          - {labels: '{alertname="VtrIndexerDown",registry="down"}', value: 1}

  - name: reconciliation is failing only while none succeeds
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_reconciliations_total{registry="broken",outcome="failed"}', values: 0x59 1x59 2x59 3x59}
      - {series: 'vtr_reconciliations_total{registry="broken",outcome="clean"}', values: 0x240}
      - {series: 'vtr_reconciliations_total{registry="flaky",outcome="failed"}', values: 0x59 1x180}
      - {series: 'vtr_reconciliations_total{registry="flaky",outcome="repaired"}', values: 0x119 1x120}
    promql_expr_test:
      - {expr: *firing, eval_time: 2h}
      - expr: *firing
        eval_time: 200m
        exp_samples: [{labels: '{alertname="VtrReconciliationFailing",registry="broken"}', value: 1}]

  - name: without evaluators their queue sticks, while a long queue that moves is fine
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_workers{role="evaluator"}', values: 0x20}
      - {series: 'vtr_workers{role="dereferencer"}', values: 2x20}
      - {series: 'vtr_queue_depth{queue="assess"}', values: 3x20}
      - {series: 'vtr_queue_depth{queue="fetch"}', values: 900x20}
      - {series: 'vtr_fetches_total{outcome="ok"}', values: 0+100x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="VtrNoWorkers",role="evaluator"}', value: 1}
          - {labels: '{alertname="VtrQueueStuck",queue="assess"}', value: 1}

  - name: dereferencers that finish nothing are stuck, while idle evaluators are not
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_queue_depth{queue="assess"}', values: 0x20}
      - {series: 'vtr_queue_depth{queue="fetch"}', values: 900x20}
      - {series: 'vtr_fetches_total{outcome="ok"}', values: 5x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples: [{labels: '{alertname="VtrQueueStuck",queue="fetch"}', value: 1}]

  - name: some failing fetches are normal, and most are not
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_fetches_total{outcome="not_modified"}', values: 0+20x60 1200x60}
      - {series: 'vtr_fetches_total{outcome="dns"}', values: 0+10x120}
    promql_expr_test:
      - {expr: *firing, eval_time: 60m}
      - {expr: *firing, eval_time: 100m, exp_samples: [{labels: '{alertname="VtrFetchesFailing"}', value: 1}]}

  - name: one broken host on a quiet network is no alarm
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_fetches_total{outcome="timeout"}', values: 0+1x60}
    promql_expr_test:
      - {expr: *firing, eval_time: 60m}

  - name: a task that is set aside is told of for an hour
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_tasks_set_aside_total{queue="assess"}', values: 0x5 1x90}
    promql_expr_test:
      - {expr: *firing, eval_time: 5m}
      - expr: *firing
        eval_time: 7m
        exp_samples: [{labels: '{alertname="VtrTasksSetAside",queue="assess"}', value: 1}]
      - {expr: *firing, eval_time: 70m}

  - name: a gateway that has lost its database or trails the leader is named
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_block_height{registry="main"}', values: 1000+10x20}
      - {series: 'vtr_database_up{instance="well"}', values: 1x20}
      - {series: 'vtr_served_block_height{registry="main",instance="well"}', values: 999+10x20}
      - {series: 'vtr_database_up{instance="lost"}', values: 1x2 0x20}
      - {series: 'vtr_served_block_height{registry="main",instance="late"}', values: 1000x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 2m}
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="VtrDatabaseDown",instance="lost"}', value: 1}
          - {labels: '{alertname="VtrGatewayBehind",instance="late",registry="main"}', value: 1}

  - name: our errors count, and the clients' do not
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_requests_total{api="rest",code="200"}', values: 0+90x20}
      - {series: 'vtr_requests_total{api="rest",code="503"}', values: 0+10x20}
      - {series: 'vtr_requests_total{api="grpc",code="UNAVAILABLE"}', values: 0+10x20}
      - {series: 'vtr_requests_total{api="graphql",code="400"}', values: 0+90x20}
      - {series: 'vtr_requests_total{api="graphql",code="500"}', values: 0+1x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="VtrServerErrors",api="rest"}', value: 1}
          - {labels: '{alertname="VtrServerErrors",api="grpc"}', value: 1}

  - name: slow answers count, and slow refreshes do not
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_request_duration_seconds_bucket{api="graphql",route="/graphql",le="1"}', values: 0+90x20}
      - {series: 'vtr_request_duration_seconds_bucket{api="graphql",route="/graphql",le="5"}', values: 0+100x20}
      - {series: 'vtr_request_duration_seconds_bucket{api="graphql",route="/graphql",le="+Inf"}', values: 0+100x20}
      - {series: 'vtr_request_duration_seconds_bucket{api="rest",route="/v1/trust/refresh",le="1"}', values: 0x20}
      - {series: 'vtr_request_duration_seconds_bucket{api="rest",route="/v1/trust/refresh",le="5"}', values: 0+9x20}
      - {series: 'vtr_request_duration_seconds_bucket{api="rest",route="/v1/trust/refresh",le="+Inf"}', values: 0+9x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 15m
        exp_samples: [{labels: '{alertname="VtrSlowRequests",api="graphql"}', value: 1}]

  - name: a sudden fall of TRUSTED is told, and a small one is not
    interval: 1m
    input_series:
      - *leader
      - {series: 'vtr_verdicts{status="TRUSTED"}', values: 1000x9 900x9 600x90}
      - {series: 'vtr_verdicts{status="UNTRUSTED"}', values: 0x9 100x9 400x90}
    promql_expr_test:
      - {expr: *firing, eval_time: 19m}
      - {expr: *firing, eval_time: 30m, exp_samples: [{labels: '{alertname="VtrTrustedFell"}', value: 1}]}
      - {expr: *firing, eval_time: 90m}

  - name: our processes are watched, and no others
    interval: 1m
    input_series:
      - *leader
      - {series: 'up{job="vtr-evaluator",instance="a"}', values: 0x10}
      - {series: 'up{job="node",instance="a"}', values: 0x10}
      - {series: 'vtr_ready{job="vtr-evaluator",instance="b"}', values: 0x10}
      - {series: 'vtr_ready{job="vtr-evaluator",instance="c"}', values: 0x2 1x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="VtrProcessDown",job="vtr-evaluator",instance="a"}', value: 1}
          - {labels: '{alertname="VtrProcessNotReady",job="vtr-evaluator",instance="b"}', value: 1}
