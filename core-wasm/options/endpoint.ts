import { Dialect } from "../dialects/dialect";
import { isSecretName } from "../errors/secrets";
import { Json } from "../json/json";
import { optionKey } from "./option-table";

/** One database to connect to. Only `name` may be shown or stored. */
export class Endpoint {
  /** The URL without the user, the password or any other secret. */
  name: string = "";
  host: string = "";
  port: i32 = 0;
  /** Servers for the driver to fall back on, each after a comma. Usually "". */
  otherHosts: string = "";
  /** The database's name, its file, or the whole address where only the driver can read it. */
  database: string = "";
  user: string = "";
  password: string = "";
  /** Secrets as the URL spelt them, which a driver may repeat in a message. */
  readonly embeddedSecrets: string[] = [];
  readonly properties: Map<string, string> = new Map();

  constructor(readonly dialect: Dialect) {}

  /** A connection property in any spelling, or "". */
  property(name: string): string {
    const keys = this.properties.keys();
    for (let i = keys.length - 1; i >= 0; i--) {
      if (optionKey(keys[i]) == optionKey(name)) return this.properties.get(keys[i]);
    }
    return "";
  }

  propertiesJson(): Json {
    const json = Json.object();
    const keys = this.properties.keys();
    for (let i = 0; i < keys.length; i++) json.setText(keys[i], this.properties.get(keys[i]));
    return json;
  }

  /** Adds the login to a JDBC driver's properties. */
  withLogin(properties: Json): Json {
    if (this.user != "") properties.setText("user", this.user);
    if (this.password != "") properties.setText("password", this.password);
    return properties;
  }

  secrets(): string[] {
    const secrets = this.embeddedSecrets.concat([this.password]);
    const keys = this.properties.keys();
    for (let i = 0; i < keys.length; i++) {
      if (isSecretName(keys[i])) secrets.push(this.properties.get(keys[i]));
    }
    return secrets;
  }
}
