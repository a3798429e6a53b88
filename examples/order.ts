/** What a customer has asked for. */
export interface Order {
  /** @asType integer */
  id: number;
  state: "open" | "paid" | "sent";
  /** @minItems 1 */
  lines: { sku: string; quantity: number }[];
  note?: string;
}
