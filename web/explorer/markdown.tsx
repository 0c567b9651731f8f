import { Lexer, type MarkedToken, type Token } from 'marked';
import type { ComponentChildren, JSX } from 'preact';
import { clip } from './format';

const LONGEST = 4096;

// Only emphasis, code, lists and paragraphs become elements. Links, images and HTML stay as they
// were written, and no HTML is ever parsed.
function render(tokens: Token[] = []): ComponentChildren {
  return (tokens as MarkedToken[]).map(token => {
    switch (token.type) {
      case 'paragraph':
      case 'heading':
        return <p>{render(token.tokens)}</p>;
      case 'strong':
        return <strong>{render(token.tokens)}</strong>;
      case 'em':
        return <em>{render(token.tokens)}</em>;
      case 'codespan':
        return <code>{token.text}</code>;
      case 'list': {
        const items = token.items.map(item => <li>{render(item.tokens)}</li>);
        return token.ordered ? <ol>{items}</ol> : <ul>{items}</ul>;
      }
      case 'text':
        return token.tokens ? render(token.tokens) : token.raw;
      case 'escape':
        return token.text;
      default:
        return token.raw;
    }
  });
}

export function Markdown({ text }: { text: string }): JSX.Element {
  try {
    return <div class="prose" dir="auto">{render(Lexer.lex(clip(text, LONGEST)))}</div>;
  } catch {
    return <p class="prose" dir="auto">{clip(text, LONGEST)}</p>;
  }
}
