// As much XML as VTK's headers need: flat elements whose attributes carry everything.

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Text that is safe inside an attribute or an element, of XML and of HTML alike. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function unescapeXml(text: string): string {
  return text.replace(/&(?:#(\d{1,4})|(amp|lt|gt|quot|apos));/g, (_, code, name) =>
    code ? String.fromCharCode(Number(code)) : ENTITIES[name],
  );
}

/** The attributes of each element with the given tag, in order. */
export function findElements(xml: string, tag: string): Map<string, string>[] {
  return [...xml.matchAll(new RegExp(`<${tag}(\\s[^<>]*)>`, 'g'))].map(([, attributes]) => {
    const pairs = attributes.matchAll(/\s(\w+)="([^"]*)"/g);
    return new Map([...pairs].map(([, name, value]) => [name, unescapeXml(value)]));
  });
}

/** What stands between the first opening of a tag and its closing, or nothing. */
export function findSection(xml: string, tag: string): string {
  const [start, end] = [xml.indexOf(`<${tag}`), xml.indexOf(`</${tag}>`)];
  return start >= 0 && end > start ? xml.slice(start, end) : '';
}
