const { X509Certificate } = require("crypto");
for (const line of require("fs").readFileSync(0, "ascii").split("\n")) {
  let subject = null;
  try {
    subject = new X509Certificate(Buffer.from(line, "hex")).subject ?? null;
  } catch {}
  console.log(JSON.stringify(subject));
}
