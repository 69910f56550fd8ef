import { Cause } from "../errors/cause";
import { AvroReader } from "./avro-reader";

/** The SQLSTATE for bytes that are not what was asked for. */
export const MALFORMED_STATE = "08P01";

function stateOf(httpStatus: i32): string {
  if (httpStatus == 401) return "28000";
  if (httpStatus == 403) return "42501";
  return httpStatus >= 502 && httpStatus <= 504 ? "08006" : "";
}

/** What every reply of Kinetica's is wrapped in. A failure may come with any HTTP status. */
export class Envelope {
  readonly data: AvroReader;
  /** Null if the request succeeded. */
  complaint: Cause | null = null;

  constructor(httpStatus: i32, reader: AvroReader, stage: string) {
    const status = reader.text();
    const message = reader.text();
    reader.passBytes();
    this.data = reader.nested();
    const state = stateOf(httpStatus);
    if (status == "ERROR" && !reader.isBroken) {
      this.complaint = new Cause(state, message, stage);
    } else if (state != "") {
      this.complaint = new Cause(state, `the server answered with the HTTP status ${httpStatus}`, stage);
    } else if (status != "OK" || reader.isBroken || httpStatus != 200) {
      const problem = `the answer, with the HTTP status ${httpStatus}, is not one of Kinetica's`;
      this.complaint = new Cause(MALFORMED_STATE, problem, stage);
    }
  }
}
