import { Findings } from "../../doctor/findings";
import { counted, listed } from "../../errors/wording";
import { Inquiry } from "../../planning/inquiry";
import { usesTls } from "./kinetica-connection";
import { askProperties, Workers } from "./kinetica-workers";

export function examineKinetica(inquiry: Inquiry, findings: Findings): void {
  const properties = askProperties(inquiry);
  if (!properties) return;
  const options = inquiry.settings.options;
  const version = properties.at(0).getText("version");
  findings.ok("version", `Kinetica ${version == "" ? "of a hidden version" : version}. Its privileges are not checked`);
  const protocol = usesTls(inquiry.endpoint, options) ? "HTTPS" : "";
  findings.judgeTls(protocol, !options.flag("ssl.bypass_cert_check"), "an https:// URL, and no ssl.bypass_cert_check");

  const workers = Workers.find(inquiry, true);
  if (!workers) return;
  if (workers.whyUnused == "") {
    const count = counted(workers.urls.length, "worker");
    findings.ok(
      "workers",
      `ingester.multi_head would send rows to ${count}, which are not tried: ${listed(workers.urls)}`,
    );
  } else if (options.flag("ingester.multi_head")) {
    findings.warn("workers", workers.whyUnused, "Rows go through the head node until that is mended.");
  } else {
    findings.ok("workers", `rows go through the head node, as ${workers.whyUnused}`);
  }
}
