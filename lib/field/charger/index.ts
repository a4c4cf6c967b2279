export type { PadCoupling, PadDrive } from "./coupling";
export type { Charger, ChargerCoil, ChargerPlate, FerriteMaterial, PadLayer, Structure } from "./model";
export { parkedChargers } from "./parking";
export { chargerStructure } from "./structure";
