// Lists what the npm package of a source tree exports, one fact a line. It needs `npm ci` in this checkout's `js`.

import { createRequire } from "node:module";
import { resolve } from "node:path";

const ts = createRequire(new URL("../../js/", import.meta.url))("typescript");

const entries = new Map(["node", "browser"].map((name) => [name, resolve(process.argv[2], `js/src/${name}.ts`)]));
const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] };
const program = ts.createProgram([...entries.values()], options);
const checker = program.getTypeChecker();

function isPublic(member) {
  const isPrivate = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isInternal = ts.getJSDocTags(member).some((tag) => tag.tagName.text === "internal");
  return !isPrivate && !isInternal && !member.name?.getText().startsWith("#");
}

function typeOf(node) {
  return checker.typeToString(checker.getTypeAtLocation(node), undefined, ts.TypeFormatFlags.NoTruncation);
}

function list(path, node) {
  if (ts.isFunctionLike(node) && !ts.isAccessor(node)) {
    console.log(`${path} returns ${node.type?.getText() ?? "its class"}`);
    node.parameters.forEach((parameter, number) => console.log(`${path} takes as ${number}: ${typeOf(parameter)}`));
    const required = node.parameters.filter((parameter) => !checker.isOptionalParameter(parameter));
    console.log(`${path} requires ${required.length} arguments`);
    for (const property of node.parameters.filter((parameter) => parameter.modifiers && isPublic(parameter))) {
      list(`${path}.${property.name.getText()}`, property);
    }
  } else if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) {
    console.log(`${path} is ${ts.isClassDeclaration(node) ? "a class" : "an interface"}`);
    node.heritageClauses?.forEach((clause) => console.log(`${path} ${clause.getText()}`));
    for (const member of node.members.filter(isPublic)) {
      list(`${path}.${member.name?.getText() ?? "constructor"}`, member);
    }
  } else if (ts.isTypeAliasDeclaration(node)) {
    for (const choice of ts.isUnionTypeNode(node.type) ? node.type.types : [node.type]) {
      console.log(`${path} may be ${choice.getText()}`);
    }
  } else {
    console.log(`${path}${node.questionToken ? "?" : ""} is ${typeOf(node)}`);
  }
}

for (const [entry, file] of entries) {
  for (const symbol of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
    const original = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    original.declarations.forEach((declaration) => list(`${entry}: ${symbol.name}`, declaration));
  }
}
