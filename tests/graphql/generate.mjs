// Makes random requests for a schema. A request is valid but for overlapping fields, unless it is
// told to slip: then it makes that one mistake at some chance that it gets.
import {
  doTypesOverlap, getNamedType, getNullableType, isCompositeType, isEnumType, isInputObjectType,
  isLeafType, isListType, isNonNullType, isRequiredArgument, isSpecifiedScalarType,
} from 'graphql';

export const SLIPS = [
  'type definition', 'same operation name', 'anonymous among several', 'second root',
  'introspection root', 'unknown field', 'shared alias', 'lookalike', 'leaf selection',
  'no selection', 'unknown input', 'repeated input', 'missing input', 'same fragment name',
  'unknown condition', 'leaf condition', 'unused fragment', 'unknown fragment', 'fragment cycle',
  'any condition', 'odd literal', 'unknown directive', 'misplaced directive', 'repeated directive',
  'same variable name', 'odd variable type', 'undefined variable', 'unused variable',
  'retyped variable', 'odd value', 'missing value', 'unknown member', 'unknown operation', 'typo',
];

const LITERALS = {
  Int: ['0', '-7', '42', '2147483647', '-2147483648'],
  Float: ['1.5', '-2', '3e2', '0.25E-1', '4294967296'],
  String: ['""', '"a b"', '"\\u00e9\\n\\"\\u{1F600}"', '"é😀\\uD83D\\uDE00"',
    '"""\n  one\r\n\n    \\"""two\\n\n  """'],
  Boolean: ['true', 'false'],
  ID: ['"x1"', '17', '90071992547409931'],
};
const ODD_LITERALS = ['null', '1', '1.0', '2147483648', '"1"', '"SMALL"', 'true', 'NOPE', '[]', '{}',
  '[null]', '[[1]]', '[[[1]]]', '{a: 1, a: 2}'];
const VALUES = {
  Int: [0, -7, 2147483647], Float: [1.5, -2], String: ['', 'é\n'], Boolean: [true, false],
  ID: ['x1', 17],
};
const ODD_VALUES = [null, 1, 1.5, 2147483648, '1', 'NOPE', true, [], {}, [null], [[1]], [[[1]]]];
const TYPOS = ['', '', '{', '}', '(', ')', '[', ']', '!', ':', '$', '@', '.', '...', '#', ',', '\\',
  '\n', '\uFEFF', '?', '0', '-', 'e', '=', '|', 'on '];

export class Random {
  constructor(seed) {
    this.state = seed;
  }

  below(count) {
    this.state = (this.state * 48271) % 2147483647;
    return Math.floor((this.state / 2147483647) * count);
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  some(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }
}

const fieldsOf = (type) => Object.values(type.getFields?.() ?? {});
const bracket = (items) => (items.length > 0 ? `(${items.join(', ')})` : '');

export class Draft {
  fragments = [];
  variables = [];
  values = {};
  names = 0;

  constructor(schema, random, slip) {
    this.schema = schema;
    this.random = random;
    this.slip = slip;
    this.composites = Object.values(schema.getTypeMap())
      .filter((type) => isCompositeType(type) && !type.name.startsWith('__'));
  }

  slips(name, oneIn = 2) {
    if (this.slip !== name || !this.random.oneIn(oneIn)) return false;
    this.slip = undefined;
    return true;
  }

  request() {
    const definitions = [this.operation()];
    if (this.slips('same operation name', 1)) definitions.push('query Main { __typename }');
    if (this.slips('anonymous among several', 1)) definitions.push('{ __typename }');
    if (this.slips('type definition', 1)) definitions.push('type Extra { id: ID }');
    if (this.slips('unused fragment', 1)) this.fragment(this.schema.getQueryType(), 0, true);
    if (this.random.oneIn(8)) definitions.unshift('query Other { __typename }');
    definitions.push(...this.fragments.map(({ text }) => text));
    if (this.slips('same fragment name', 1)) definitions.push(definitions.at(-1));

    let query = definitions.join('\n');
    if (this.slips('typo', 1)) {
      const characters = [...query];
      characters.splice(this.random.below(characters.length), this.random.below(2),
        this.random.pick(TYPOS));
      query = characters.join('');
    }
    const operationName = this.slips('unknown operation', 1) ? 'Absent' : 'Main';
    return { query, operationName, variables: this.values };
  }

  operation() {
    const kinds = this.slip?.endsWith('root')
      ? ['subscription'] : ['query', 'query', 'query', 'query', 'mutation', 'subscription'];
    const kind = this.random.pick(kinds.filter((each) => this.schema.getRootType(each)));
    const root = this.schema.getRootType(kind);
    const body = kind === 'subscription' ? this.subscription(root) : this.selections(root, 3);
    const directives = this.directives(kind.toUpperCase());
    const variables = this.variables.map(({ text }) => text);
    if (this.slips('unused variable', 1)) variables.push('$spare: Boolean');
    if (this.slips('same variable name', 1)) variables.push(...variables.slice(0, 1));
    return `${kind} Main${bracket(variables)}${directives} ${body}`;
  }

  subscription(root) {
    const field = () => this.field(root, 2, true);
    if (this.slips('introspection root', 1)) return '{ __typename }';
    const second = this.slips('second root', 1) ? `... on ${root} { ${field()} }` : '';
    return `{ ${field()} ${second} }`;
  }

  selections(type, depth) {
    return `{ ${this.random.some(1, 3, () => this.selection(type, depth)).join(' ')} }`;
  }

  selection(type, depth) {
    if (this.slips('unknown field', 4)) return this.random.pick(['nope', '__schema { __typename }']);
    if (this.slips('unknown fragment', 4)) return '...Absent';
    if (this.slips('lookalike', 3)) return this.lookalikes(type);
    if (depth > 0 && this.random.oneIn(fieldsOf(type).length > 0 ? 4 : 1)) {
      return this.random.oneIn(2) ? this.inlineFragment(type, depth) : this.spread(type, depth);
    }
    return this.field(type, depth);
  }

  // Fields under one alias, whose subfields share aliases too. Some can merge and some cannot.
  lookalikes(type, depth = 2) {
    return this.random.some(2, 2, () => {
      const parent = this.condition(type);
      const field = this.random.pick(fieldsOf(parent));
      if (!field) return '__typename';
      const result = getNamedType(field.type);
      const inner = () => (depth > 0 ? this.lookalikes(result, depth - 1) : '__typename');
      const call = field.name + bracket(this.inputs(field.args, 0, true));
      const alias = this.random.pick(['x', 'x', 'y']);
      return `... on ${parent} { ${alias}: ${call} ${isLeafType(result) ? '' : `{ ${inner()} }`} }`;
    }).join(' ');
  }

  field(type, depth, plain = false) {
    const choices = fieldsOf(type).filter((each) => depth > 0 || isLeafType(getNamedType(each.type)));
    if (choices.length === 0 || (!plain && this.random.oneIn(12))) return '__typename';
    const field = this.random.pick(choices);
    const inputs = bracket(this.inputs(field.args, 2));
    let alias = inputs && !this.random.oneIn(10) ? `a${this.names++}: ` : '';
    if (this.slip === 'shared alias' && this.random.oneIn(3)) alias = 'same: ';
    const result = getNamedType(field.type);
    let below = '';
    if (isLeafType(result)) {
      if (this.slips('leaf selection')) below = '{ __typename }';
    } else if (!this.slips('no selection')) {
      below = this.selections(result, depth - 1);
    }
    return `${alias}${field.name}${inputs}${plain ? '' : this.directives('FIELD')} ${below}`;
  }

  condition(parent) {
    if (this.slips('any condition')) return this.random.pick(this.composites);
    return this.random.pick(this.composites.filter((it) => doTypesOverlap(this.schema, it, parent)));
  }

  on(type) {
    if (this.slips('unknown condition')) return 'on Absent';
    return this.slips('leaf condition') ? 'on String' : `on ${type}`;
  }

  inlineFragment(parent, depth) {
    const type = this.random.oneIn(4) ? undefined : this.condition(parent);
    const head = `... ${type ? this.on(type) : ''}${this.directives('INLINE_FRAGMENT')}`;
    return `${head} ${this.selections(type ?? parent, depth - 1)}`;
  }

  spread(parent, depth) {
    const type = this.condition(parent);
    const known = this.fragments.find((each) => each.type === type && each.text);
    const open = this.fragments.find((each) => !each.text);
    let fragment = open && this.slips('fragment cycle', 1) ? open : undefined;
    fragment ??= known && this.random.oneIn(2) ? known : this.fragment(type, depth - 1);
    return `...${fragment.name}${this.directives('FRAGMENT_SPREAD')}`;
  }

  fragment(type, depth, empty = false) {
    const fragment = { name: `F${this.names++}`, type };
    this.fragments.push(fragment);
    const head = `${fragment.name} ${this.on(type)}${this.directives('FRAGMENT_DEFINITION')}`;
    fragment.text = `fragment ${head} ${empty ? '{ __typename }' : this.selections(type, depth)}`;
    return fragment;
  }

  directives(place) {
    if (this.slips('unknown directive', 5)) return ' @nope';
    const misplaced = this.slips('misplaced directive', 5);
    const repeated = this.slips('repeated directive', 5);
    if (!misplaced && !repeated && !this.random.oneIn(6)) return '';
    const directive = this.random.pick(this.schema.getDirectives()
      .filter(({ locations }) => locations.includes(place) !== misplaced));
    if (!directive) return '';
    const inputs = this.inputs(directive.args, 0, place === 'VARIABLE_DEFINITION');
    return ` @${directive.name}${bracket(inputs)}`.repeat(repeated ? 2 : 1);
  }

  // Arguments, or the fields of an input object.
  inputs(definitions, depth, constant = false) {
    const wanted = (input) => (isRequiredArgument(input)
      ? !this.slips('missing input', 1) : depth > 0 && this.random.oneIn(3));
    const inputs = definitions.filter(wanted).map(({ name, type, defaultValue }) =>
      `${name}: ${this.literal(type, depth - 1, constant, defaultValue !== undefined)}`);
    if (inputs.length > 0 && this.slips('unknown input')) inputs.push('nope: 1');
    if (inputs.length > 0 && this.slips('repeated input')) inputs.push(inputs[0]);
    return inputs;
  }

  literal(wrapped, depth, constant, hasDefault = false) {
    if (!constant && this.random.oneIn(3)) return this.variable(wrapped, hasDefault);
    if (this.slips('odd literal')) return this.random.pick(ODD_LITERALS);
    if (!isNonNullType(wrapped) && this.random.oneIn(10)) return 'null';
    const type = getNullableType(wrapped);
    if (isListType(type)) {
      if (this.random.oneIn(4)) return this.literal(type.ofType, depth, true);
      return `[${this.random.some(0, 2, () => this.literal(type.ofType, depth, constant))}]`;
    }
    if (isInputObjectType(type)) return `{${this.inputs(fieldsOf(type), depth, constant)}}`;
    if (isEnumType(type)) return this.random.pick(type.getValues()).name;
    if (isSpecifiedScalarType(type)) return this.random.pick(LITERALS[type.name]);
    const inner = this.literal(this.schema.getType('Boolean'), 0, constant);
    return this.random.pick([`{a: [1.5, "b", C, null], d: {e: ${inner}}}`, `{f: ${inner}}`]);
  }

  variable(expected, hasDefault) {
    if (this.slips('undefined variable')) return '$absent';
    const type = hasDefault && this.random.oneIn(2) ? getNullableType(expected) : expected;
    const known = this.variables.find((each) => each.type === type);
    if (known && this.random.oneIn(2)) return `$${known.name}`;

    const name = `v${this.names++}`;
    const fallback = this.random.oneIn(4) ? ` = ${this.literal(type, 1, true)}` : '';
    const directives = this.directives('VARIABLE_DEFINITION');
    this.variables.push({ name, type, text: `$${name}: ${this.spell(type)}${fallback}${directives}` });
    const needed = isNonNullType(type) && !fallback;
    if (needed ? !this.slips('missing value', 1) : !this.random.oneIn(3)) {
      this.values[name] = this.value(type, 2);
    }
    return `$${name}`;
  }

  spell(type) {
    if (this.slips('odd variable type')) return this.random.pick(['Absent', ...this.composites]);
    if (!this.slips('retyped variable')) return `${type}`;
    const named = getNamedType(type);
    return this.random.pick([`${named}`, `${named}!`, `[${named}]`, `[${named}!]!`, `[${type}]`,
      `${getNullableType(type)}`, 'String', 'Int!']);
  }

  value(wrapped, depth) {
    if (this.slips('odd value')) return this.random.pick(ODD_VALUES);
    if (!isNonNullType(wrapped) && this.random.oneIn(10)) return null;
    const type = getNullableType(wrapped);
    if (isListType(type)) {
      const item = () => this.value(type.ofType, depth);
      return this.random.oneIn(4) ? item() : this.random.some(0, 2, item);
    }
    if (isEnumType(type)) return this.random.pick(type.getValues()).name;
    if (isLeafType(type)) return this.random.pick(VALUES[type.name] ?? ODD_VALUES.slice(1));
    const members = fieldsOf(type)
      .filter((field) => (isRequiredArgument(field)
        ? !this.slips('missing value', 1) : depth > 0 && this.random.oneIn(3)))
      .map((field) => [field.name, this.value(field.type, depth - 1)]);
    if (this.slips('unknown member', 1)) members.push(['nope', 1]);
    return Object.fromEntries(members);
  }
}
