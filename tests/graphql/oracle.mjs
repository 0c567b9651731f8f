// What graphql-js makes of a schema, for differential_test.cc. Prints one JSON value a line.
//   node oracle.mjs requests SCHEMA SEED COUNT   random requests, each with its outcome
//   node oracle.mjs introspection SCHEMA         the introspection query with every option
//   node oracle.mjs rebuild SCHEMA RESPONSE      the schema as written, and as a client rebuilds it
import { readFileSync } from 'node:fs';
import {
  buildClientSchema, buildSchema, executeSync, getIntrospectionQuery, getNullableType,
  getOperationAST, getVariableValues, isAbstractType, isEnumType, isLeafType, isListType,
  lexicographicSortSchema, parse, printSchema, specifiedRules, validate,
} from 'graphql';
import { Draft, Random, SLIPS } from './generate.mjs';

Error.stackTraceLimit = 0; // Thousands of errors are expected, and their stacks are slow to make.

const [command, schemaFile, ...rest] = process.argv.slice(2);
const schema = buildSchema(readFileSync(schemaFile, 'utf8'));
const emit = (value) => console.log(JSON.stringify(value));

const sortKeys = (_, value) => (value && typeof value === 'object' && !Array.isArray(value)
  ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value);

// The same made-up world as Invent in differential_test.cc.
function invent(wrapped, seed, args) {
  if (seed % 23 === 0) return null;
  if (seed % 29 === 0) return new Error('unlucky');
  const type = getNullableType(wrapped);
  if (isListType(type)) {
    return Array.from({ length: seed % 3 }, (_, i) => invent(type.ofType, seed + i + 1, args));
  }
  if (isEnumType(type)) return type.getValues()[0].name;
  if (type.name === 'Boolean') return seed % 2 === 0;
  if (type.name === 'String') return JSON.stringify(args, sortKeys);
  if (isLeafType(type)) return seed;
  const types = isAbstractType(type) ? schema.getPossibleTypes(type) : [type];
  return { seed, __typename: types.map(({ name }) => name).sort()[seed % types.length] };
}

const fieldResolver = (parent, args, _, { returnType, fieldName }) =>
  invent(returnType, (parent.seed * 31 + fieldName.length) % 1009, args);

function brokenRules(document) {
  const broken = new Set();
  const watched = specifiedRules.map((rule) => (context) => rule(Object.create(context, {
    reportError: { value: () => broken.add(rule.name.replace(/Rule$/, '')) },
  })));
  try {
    validate(schema, document, watched);
  } catch {
    broken.add('SingleFieldSubscriptions'); // It throws on a root field with a faulty directive.
  }
  return [...broken];
}

// `faults` are the names of the broken rules, or else "Syntax" or "Input".
function judge({ query, operationName, variables }) {
  let document;
  try {
    document = parse(query, { noLocation: true });
  } catch {
    return { faults: ['Syntax'] };
  }
  const faults = brokenRules(document);
  if (faults.length > 0) return { faults };
  const operation = getOperationAST(document, operationName);
  if (!operation || getVariableValues(schema, operation.variableDefinitions, variables).errors) {
    return { faults: ['Input'] };
  }
  const { data, errors } = executeSync({
    schema, document, operationName, variableValues: variables, rootValue: { seed: 1 }, fieldResolver,
  });
  return { faults: [], data, failed: errors !== undefined };
}

if (command === 'requests') {
  const random = new Random(Number(rest[0]));
  for (let i = 0; i < Number(rest[1]); i++) {
    const slip = random.oneIn(6) ? undefined : random.pick(SLIPS);
    const request = new Draft(schema, random, slip).request();
    emit({ ...request, ...judge(request) });
  }
} else if (command === 'introspection') {
  emit(getIntrospectionQuery({
    specifiedByUrl: true, directiveIsRepeatable: true, schemaDescription: true, oneOf: true,
    inputValueDeprecation: true, experimentalDirectiveDeprecation: true, typeDepth: 100,
  }));
} else {
  const { data } = JSON.parse(readFileSync(rest[0], 'utf8'));
  for (const each of [schema, buildClientSchema(data)]) {
    emit(printSchema(lexicographicSortSchema(each)));
  }
}
