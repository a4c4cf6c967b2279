/** Choosing the rows of a statistical table so that no dwelling is counted twice. */
import { sum } from "simple-statistics";
import { TOTAL } from "../tables/account";
import type { Table } from "../tables/table";
import { parseCondition } from "../tables/where";
import { quoted, quotedList } from "../tables/words";
import { type Dimension, findDimensions, looksLikeJapaneseArea, type Member } from "./dimensions";
import { isDwellingCount, isHouseholdCount, isMeasure, isShare, isTime, isWhole } from "./names";

const PART = "part of a total that is used";
/** Official tables round each figure on its own. */
const ROUNDING = 0.005;
/** Groups take far more memory than records. */
const MAX_ROWS = 2e6;
/** A dimension with more values than this lists places or kinds, not quantities. */
const MOST_QUANTITIES = 100;

/** The rows that describe one set of dwellings: one row, or one for each class. */
export interface Group {
  name: string;
  members: Member[];
  rows: number[];
}

interface Branch {
  branches?: Map<Member, Branch>;
  group?: Group;
}

export interface GroupQuery {
  /** The columns of classes and numbers, which are no dimensions. */
  used: string[];
  where?: string[];
  /** Quantities that add up over groups, by which a total is known without its label. */
  amounts: (rows: number[]) => number[];
}

const distinct = (members: Member[]): Member[] => [...new Set(members)];
const labels = (members: Member[]): string => quotedList(distinct(members).map(({ label }) => label));

function collectGroups(rowCount: number, dimensions: Dimension[]): [Group[], Branch] {
  const [groups, root]: [Group[], Branch] = [[], {}];
  for (let row = 0; row < rowCount; row++) {
    const members = dimensions.map((dimension) => dimension.members[row]);
    let branch = root;
    for (const member of members) {
      branch.branches ??= new Map();
      if (!branch.branches.has(member)) branch.branches.set(member, {});
      branch = branch.branches.get(member)!;
    }
    if (!branch.group) groups.push((branch.group = { name: "", members, rows: [] }));
    branch.group.rows.push(row);
  }
  return [groups, root];
}

/** Whether another group is, in every dimension, the same as this one or a whole of it. */
function isCovered(group: Group, branch: Branch | undefined, depth = 0): boolean {
  if (!branch || depth === group.members.length) return branch !== undefined && branch.group !== group;
  const member = group.members[depth];
  return [member, ...member.wholes].some((other) => isCovered(group, branch.branches?.get(other), depth + 1));
}

/** Prefecture, city or ward, for a Japanese name without a code. */
function areaLevel({ label, code }: Member): number | undefined {
  if (code !== undefined || !looksLikeJapaneseArea(label)) return undefined;
  return /[都道府県]$|^hokkaido$|-(to|fu|ken)$/i.test(label) ? 0 : /区$|-ku$/i.test(label) ? 2 : 1;
}

/** Why these members of a dimension cannot be added together, if they cannot. */
function obstacle({ column }: Dimension, members: Member[]): string | undefined {
  const present = new Set(members);
  const holds = (isKind: (label: string) => boolean): boolean => members.some(({ label }) => isKind(label));
  const hasCounts = (): boolean => holds(isDwellingCount) || holds(isHouseholdCount);
  const mixesQuantities = isMeasure(column) || (members.length <= MOST_QUANTITIES && holds(isShare) && hasCounts());
  if (isTime(column) || mixesQuantities) return "which cannot be added together";
  if (members.some(({ wholes }) => wholes.some((whole) => present.has(whole)))) return "which are totals and parts";
  if (members.some(({ label }) => /再掲|of which|^うち|regrouped|recount/i.test(label))) return "which overlap";
  const levels = new Set(members.flatMap((member) => areaLevel(member) ?? []));
  return levels.size > 1 ? "of which some may lie within others" : undefined;
}

function requireSeparate(table: Table, dimensions: Dimension[], groups: Group[], where: string[]): void {
  const chosen = where.map((text) => parseCondition(table, text)).filter(({ operator }) => operator === "=");
  dimensions.forEach((dimension, at) => {
    const { column, codeColumn } = dimension;
    const members = distinct(groups.map((group) => group.members[at]));
    if (members.length < 2) return;
    const second = groups.find((group) => group.members[at] !== members[0])!.rows[0];
    const reason = obstacle(dimension, members);
    if (reason) {
      const example = quoted(`${column}=${members[0].label}`);
      table.fail(
        second,
        `column ${quoted(column)} holds ${labels(members)}, ${reason}. Choose with --where, as in --where ${example}`,
      );
    }
    const picks = chosen.filter((condition) => condition.column === column).length;
    if (codeColumn !== undefined && codeColumn !== column && picks > 0 && members.length > picks) {
      const codes = quotedList(members.map(({ code }) => code!));
      const example = quoted(`${codeColumn}=${members[0].code}`);
      table.fail(
        second,
        `${labels(members.slice(0, 1))} names several places, with codes ${codes}. Choose one, as in --where ${example}`,
      );
    }
  });
}

/** The group, if any, that is the sum of the others in each of at least two amounts. */
function unlabelledTotal(groups: Group[], amounts: GroupQuery["amounts"]): Group | undefined {
  if (groups.length < 3) return undefined;
  const each = groups.map(({ rows }) => amounts(rows));
  const halves = each[0].map((_, i) => sum(each.map((values) => values[i])) / 2);
  if (halves.filter((half) => half > 0).length < 2) return undefined;
  return groups.find((_, g) => halves.every((half, i) => Math.abs(each[g][i] - half) <= (ROUNDING / 2) * half));
}

/** The groups to add up: totals where the table has them, and parts elsewhere. Rows are those of the given table. */
export function separateGroups(
  table: Table,
  { used, where = [], amounts }: GroupQuery,
): { table: Table; groups: Group[] } {
  if (table.rowCount > MAX_ROWS) {
    table.fail(
      MAX_ROWS,
      `the limit for means and classes is ${MAX_ROWS.toLocaleString("en")} rows; choose fewer with --where`,
    );
  }
  const all = findDimensions(table, used);
  const dimensions = all.filter(({ members }) => members.some((member) => member !== members[0]));
  const [found, root] = collectGroups(table.rowCount, dimensions);
  const outermost = found.filter((group) => !isCovered(group, root));
  requireSeparate(table, dimensions, outermost, where);
  const total = unlabelledTotal(outermost, amounts);
  const groups = outermost.filter((group) => group !== total);

  const named = all.filter(({ column }) => !isTime(column) && !isMeasure(column));
  for (const group of groups) {
    const names = named.map(({ members }) => members[group.rows[0]].label);
    const telling = names.filter((name, at) => !isWhole(name) || !names.slice(0, at).some(Boolean));
    group.name = telling.filter(Boolean).join(", ") || `line ${table.line(group.rows[0])}`;
  }
  dimensions.forEach(({ column }, at) => {
    const members = distinct(groups.map((group) => group.members[at]));
    const use =
      members.length === 1 ? `${labels(members)} is used` : `${members.length} values are taken not to overlap`;
    table.note(`In column ${quoted(column)}, ${use}; --where chooses others.`);
  });
  const reasons = new Array<string | undefined>(table.rowCount).fill(PART);
  for (const group of outermost) for (const row of group.rows) reasons[row] = group === total ? TOTAL : undefined;
  return { table: table.without((row) => reasons[row]), groups };
}

/** Refuses two rows that the table does not tell apart. */
export function failRepeated(table: Table, first: number, second: number): never {
  table.fail(
    second,
    `this row is for the same dwellings as line ${table.line(first)}, which would be counted twice. ` +
      `Choose rows with --where, or leave one out with --skip-lines ${table.line(second)}`,
  );
}
