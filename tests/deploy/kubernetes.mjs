// Builds a Kustomize folder and checks the result with no cluster.
//   node kubernetes.mjs KUSTOMIZE_PROGRAM KUSTOMIZATION
// Prints JSON: the `problems` found, and the `args` and `environment` of each of the `containers`.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import yaml from 'js-yaml';

const require = createRequire(import.meta.url);
const [kustomize, kustomization] = process.argv.slice(2);
const problems = [];
const complain = (object, text) => problems.push(`${object.kind} ${object.metadata.name}: ${text}`);

const isTree = (value) => value !== null && typeof value === 'object';

function pathsIn(value, path = '') {
  if (!isTree(value)) return [];
  return Object.entries(value).flatMap(([key, member]) =>
    [`${path}/${key}`, ...pathsIn(member, `${path}/${key}`)]);
}

// A view of `value` that deletes from `unread` the path of each member that is read.
function watched(value, unread, path = '') {
  if (!isTree(value)) return value;
  return new Proxy(value, {
    get(target, key) {
      if (typeof key === 'symbol') return target[key];
      unread.delete(`${path}/${key}`);
      return watched(target[key], unread, `${path}/${key}`);
    },
  });
}

// The schemas allow unknown fields, but their validators read every field that they know.
function checkSchema(object) {
  const model = require(`kubernetes-models/${object.apiVersion}`)[object.kind];
  const unread = new Set(pathsIn(object));
  try {
    watched(new model(object), unread).validate();
  } catch (error) {
    complain(object, error.message);
  }
  for (const path of unread) complain(object, `${path} is not a known field`);
}

const objects = yaml.loadAll(execFileSync(kustomize, ['build', kustomization]).toString());
const all = (kind) => objects.filter((object) => object.kind === kind);
const named = (kind, name) => all(kind).find((object) => object.metadata.name === name);
const podOf = (deployment) => deployment.spec.template.spec;
const containerOf = (deployment) => podOf(deployment).containers[0];
const portOf = (deployment, port) => containerOf(deployment).ports
  .find(({ name, containerPort }) => port === name || port === containerPort)?.containerPort;

function selects({ matchLabels = {}, matchExpressions = [] }, deployment) {
  const { labels } = deployment.spec.template.metadata;
  return Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
    matchExpressions.every(({ key, operator, values }) =>
      operator === 'In' && values.includes(labels[key]));
}

function selectedBy(object, selector) {
  const found = all('Deployment').filter((deployment) => selects(selector, deployment));
  if (found.length === 0) complain(object, `${JSON.stringify(selector)} selects no pod`);
  return found;
}

function environmentOf(deployment) {
  const { env = [], envFrom } = containerOf(deployment);
  const environment = {};
  for (const { configMapRef: { name } } of envFrom) {
    if (!named('ConfigMap', name)) complain(deployment, `there is no ConfigMap ${name}`);
    Object.assign(environment, named('ConfigMap', name)?.data);
  }
  for (const { name, value, valueFrom } of env) {
    environment[name] = valueFrom?.fieldRef?.fieldPath === 'status.podIP' ? '192.0.2.1' : value;
  }
  return environment;
}

// Whether a policy of `deployment` lets it take or make connections on `port` with `peer`.
function allows(deployment, direction, port, peer) {
  return all('NetworkPolicy')
    .filter((policy) => selects(policy.spec.podSelector, deployment))
    .flatMap((policy) => policy.spec[direction] ?? [])
    .filter((rule) => rule.ports.some((entry) =>
      (portOf(deployment, entry.port) ?? entry.port) === port))
    .some((rule) => (rule.from ?? rule.to)?.some(({ podSelector }) =>
      podSelector && peer && selects(podSelector, peer)) ?? true);
}

function checkPorts(deployment) {
  const container = containerOf(deployment);
  const environment = environmentOf(deployment);
  const settings = {
    gateway: { http: 'PORT', grpc: 'GRPC_PORT' },
    'call-verifier': { http: 'PORT', grpc: 'GRPC_PORT' },
    ingestor: { http: 'METRICS_PORT', bus: 'BUS_PORT' },
  }[container.args[0]] ?? { http: 'METRICS_PORT' };
  for (const [name, setting] of Object.entries(settings)) {
    if (`${portOf(deployment, name)}` !== environment[setting]) {
      complain(deployment, `its port ${name} is not ${setting}`);
    }
  }
  for (const probe of ['startupProbe', 'livenessProbe', 'readinessProbe']) {
    if (container[probe]?.httpGet.port !== 'http') complain(deployment, `its ${probe} is astray`);
  }
  const scraped = deployment.spec.template.metadata.annotations['prometheus.io/port'];
  if (scraped !== `${portOf(deployment, 'http')}`) complain(deployment, 'a wrong port is scraped');
}

function checkDeployment(deployment) {
  if (!selects(deployment.spec.selector, deployment)) complain(deployment, 'it selects other pods');
  checkPorts(deployment);
  if (containerOf(deployment).args[0] === 'call-verifier') {
    if (!allows(deployment, 'egress', 53)) complain(deployment, 'it may not reach port 53');
    if (allows(deployment, 'egress', 5432)) complain(deployment, 'it may reach the database');
    return;
  }

  const secrets = podOf(deployment).volumes.filter(({ secret }) => secret).map(({ name }) => name);
  const secretFolders = containerOf(deployment).volumeMounts
    .filter((mount) => secrets.includes(mount.name))
    .map((mount) => `${mount.mountPath}/`);
  for (const [name, path] of Object.entries(environmentOf(deployment))) {
    if (name.endsWith('_FILE') && !secretFolders.some((folder) => path.startsWith(folder))) {
      complain(deployment, `${name} is in no mounted Secret`);
    }
  }

  const ingestor = named('Deployment', 'vtr-ingestor');
  const bus = portOf(ingestor, 'bus');
  if (!allows(deployment, 'egress', bus, ingestor) ||
      !allows(ingestor, 'ingress', bus, deployment)) {
    complain(deployment, 'it may not reach the bus');
  }
  for (const port of [53, 5432]) {
    if (!allows(deployment, 'egress', port)) complain(deployment, `it may not reach port ${port}`);
  }
}

function checkService(service) {
  for (const deployment of selectedBy(service, { matchLabels: service.spec.selector })) {
    for (const { targetPort } of service.spec.ports) {
      if (!allows(deployment, 'ingress', portOf(deployment, targetPort))) {
        complain(service, `${deployment.metadata.name} has no open port ${targetPort}`);
      }
    }
  }
}

function checkAutoscaler(autoscaler) {
  const { kind, name } = autoscaler.spec.scaleTargetRef;
  const target = named(kind, name);
  if (!target) complain(autoscaler, `there is no ${kind} ${name}`);
  else if ('replicas' in target.spec) complain(autoscaler, `${name} fixes its replicas`);
  else if (!containerOf(target).resources?.requests?.cpu) complain(autoscaler, 'no CPU request');
}

// A pod that is under two budgets can never be evicted.
function checkBudget(budget) {
  if (selectedBy(budget, budget.spec.selector).length > 1) complain(budget, 'it is too wide');
}

objects.forEach(checkSchema);
all('Deployment').forEach(checkDeployment);
all('Service').forEach(checkService);
all('HorizontalPodAutoscaler').forEach(checkAutoscaler);
all('PodDisruptionBudget').forEach(checkBudget);
all('NetworkPolicy').forEach((policy) => selectedBy(policy, policy.spec.podSelector));

const containers = all('Deployment').map((deployment) =>
  ({ args: containerOf(deployment).args, environment: environmentOf(deployment) }));
console.log(JSON.stringify({ problems, containers }));
