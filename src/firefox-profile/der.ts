import { Constructed, fromBER, ObjectIdentifier, type AsnType } from "asn1js";

/** An ASN.1 value. Every method throws if the value has another shape. */
export class Der {
  readonly #node: AsnType;

  private constructor(node: AsnType) {
    this.#node = node;
  }

  static parse(bytes: Uint8Array): Der {
    const { offset, result } = fromBER(new Uint8Array(bytes), { parseEmbedded: false });
    if (offset < 0) throw new RangeError("Not ASN.1");
    return new Der(result);
  }

  /** The value at this path through nested sequences. */
  at(...path: number[]): Der {
    let node: AsnType | undefined = this.#node;
    for (const index of path) node = node instanceof Constructed ? node.valueBlock.value[index] : undefined;
    if (!node) throw new RangeError("No such member");
    return new Der(node);
  }

  get bytes(): Buffer {
    const { valueBeforeDecodeView, idBlock, lenBlock } = this.#node;
    return Buffer.from(valueBeforeDecodeView.subarray(idBlock.blockLength + lenBlock.blockLength));
  }

  get integer(): number {
    return this.bytes.readUIntBE(0, this.bytes.length);
  }

  get oid(): string {
    if (!(this.#node instanceof ObjectIdentifier)) throw new RangeError("Not an object identifier");
    return this.#node.getValue();
  }
}
