/** The explorer's controls: which choice each one makes, and what it shows of a view. */
import { sameGround, testSiteOf } from "../../../limits/solved/field";
import type { Limits } from "../../../limits/curves";
import { linSpace, logSpace } from "../../../base/numerics/spacing";
import { modelParameters, type Choices } from "../choices";
import type { ExplorerInputs } from "../data";
import type { View } from "../state";
import { element } from "./dom";
import { menu, slider } from "./widgets";

type Options = [string, string][];

/** Round numbers in a nearly constant ratio. */
function roundStops(from: number, to: number): number[] {
  return [...new Set(logSpace(from, to, 73).map((value) => Number(value.toPrecision(2))))];
}

/** Only the bands have a limit, so the slider goes by their edges and the harmonics between. */
function frequencyStopsMHz({ services }: Limits): number[] {
  const bands = services.flatMap((service) => service.bands);
  const stopsHz = bands.flatMap((band) => [band.lowHz, band.highHz, ...band.harmonics.map((h) => h.frequencyHz)]);
  return [...new Set(stopsHz)].sort((a, b) => a - b).map((frequencyHz) => frequencyHz / 1e6);
}

const capital = (name: string): string => name[0].toUpperCase() + name.slice(1);

/** The scenario's own propagation comes first, and is not offered a second time. */
function groundOptions({ grounds, solved: { study, ground } }: ExplorerInputs): Options {
  const own = study.propagation === "simulated" || study.propagation === "field" ? ground : study.propagation;
  const text = (name: string): string => (name === "paper" ? "None: the paper’s x(f)" : capital(name));
  const others = [...grounds.map((entry) => entry.ground), "paper"].filter((name) => name !== own);
  return [
    ["", typeof own === "string" ? text(own) : "As in the scenario"],
    ...others.map((name): Options[0] => [name, text(name)]),
  ];
}

/** So does its own floor. */
function floorOptions({ solved: { study } }: ExplorerInputs): Options {
  const { ground } = testSiteOf(study);
  const [same, metal] = [ground === "same", sameGround(ground, { kind: "perfect" })];
  const floors: Options = [
    [same ? "" : "same", "Same ground"],
    [metal ? "" : "metal", "Metal"],
  ];
  return same || metal ? floors : [["", "As in the scenario"], ...floors];
}

export interface Controls {
  root: HTMLElement;
  show(view: View, choices: Choices): void;
}

export function makeControls(data: ExplorerInputs, first: View, choose: (change: Choices) => void): Controls {
  const models: Options = [
    ["", "By service"],
    ["macroscopic", "Macroscopic"],
    ["microscopic", "Microscopic"],
  ];
  const methods: Options = [
    ["paper", "Paper’s method"],
    ["exact", "Exact moments"],
    ["quantile", "True quantile"],
  ];
  const regions = data.regions?.areas.map(({ region }): Options[0] => [region, region]) ?? [];

  const model = menu("model", "Dwelling model", models, (value) => choose({ model: value as Choices["model"] }));
  const region = menu("region", data.regions?.label ?? "", [["", "None"], ...regions], (value) =>
    choose({ region: value, siteAreaM2: undefined }),
  );
  const ground = menu("ground", "Ground", groundOptions(data), (value) =>
    choose({ ground: value as Choices["ground"] }),
  );
  const { field, antennas } = data.solved;
  const propagations: Options = [
    ["field", "Solved field"],
    ["simulated", "Power law"],
  ];
  const propagation = menu("propagation", "Propagation", propagations, (value) =>
    choose({ propagation: value as Choices["propagation"], ...(value === "field" && { ground: undefined }) }),
  );
  const floor = menu("floor", "Test floor", floorOptions(data), (value) =>
    choose({ testFloor: value as Choices["testFloor"] }),
  );
  const antennaOptions = antennas.map(({ kind, heightM }, i): Options[0] => [
    String(i),
    `${capital(kind)}, ${heightM} m high`,
  ]);
  const antenna = menu("antenna", "Antenna", [["", "By service"], ...antennaOptions], (value) =>
    choose({ antenna: value === undefined ? undefined : antennas[Number(value)] }),
  );
  const method = menu("method", "Location factor", methods, (value) =>
    choose({ locationMethod: value as Choices["locationMethod"] }),
  );
  const siteArea = slider("site-area", "Site area (m²)", roundStops(50, 5000), (siteAreaM2) =>
    choose({ siteAreaM2, region: undefined }),
  );
  const penetration = slider("penetration", "Penetration (%)", roundStops(0.1, 100), (penetrationPercent) =>
    choose({ penetrationPercent }),
  );
  const roadWidth = slider("road-width", "Road width (m)", linSpace(0, 30, 61), (roadWidthM) => choose({ roadWidthM }));
  const frequency = slider("frequency", "Frequency (MHz)", frequencyStopsMHz(first.limits), (megahertz) =>
    choose({ frequencyHz: Number((megahertz * 1e6).toPrecision(15)) }),
  );
  const confidence = slider("confidence", "Confidence (%)", linSpace(50, 99, 50), (confidencePercent) =>
    choose({ confidencePercent }),
  );

  const menus = [
    model,
    ...(regions.length > 0 ? [region] : []),
    ground,
    method,
    ...(field ? [propagation, floor, antenna] : []),
  ];
  const sliders = [siteArea, penetration, roadWidth, frequency, confidence];
  const group = (className: string, widgets: { root: HTMLElement }[]): HTMLElement =>
    element("div", { className }, ...widgets.map(({ root }) => root));
  return {
    root: element("div", {}, group("menus", menus), group("sliders", sliders)),
    show({ study, terms: { dwellings }, budget }, choices) {
      const entries = [dwellings, ...study.services.map(({ housing }) => study.housing[housing])];
      const inUse = (kind: string): boolean => entries.some((entry) => entry.kind === kind && !entry.measured);
      const usual = modelParameters([...entries, ...Object.values(first.study.housing)]);
      model.show(choices.model);
      region.show(choices.region);
      ground.show(choices.ground);
      method.show(study.locationMethod);
      const byField = study.propagation === "field";
      propagation.show(byField ? "field" : "simulated");
      floor.show(choices.testFloor, byField);
      antenna.show(choices.antenna && String(antennas.indexOf(choices.antenna)), byField);
      siteArea.show(dwellings.siteAreaM2, !dwellings.measured);
      penetration.show(choices.penetrationPercent ?? usual.penetrationPercent, inUse("macroscopic"));
      roadWidth.show(choices.roadWidthM ?? usual.roadWidthM, inUse("microscopic"));
      frequency.show(budget.frequencyHz / 1e6);
      confidence.show(100 * study.confidence.reception);
    },
  };
}
