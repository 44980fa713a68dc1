// A person at the page, in Chromium.

const { execFileSync } = require("node:child_process");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const ADDRESS = pathToFileURL(process.env.PAGE).href;

function launch() {
  const executablePath = execFileSync("which", ["chromium"]).toString().trim();
  return chromium.launch({ executablePath });
}

// From pairs of a key and its text.
function fragment(...fields) {
  return fields.map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&");
}

class User {
  // Requests, script errors and refusals of the page's policy. There should never be any.
  slips = [];

  static async visit(browser, fragment = "", options = {}) {
    const user = new User();
    const context = await browser.newContext({ viewport: { width: 1000, height: 600 }, ...options });
    const page = (user.page = await context.newPage());
    page.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 60_000));
    page.on("request", (request) => request.url().startsWith(ADDRESS) || user.slips.push(request.url()));
    page.on("pageerror", (error) => user.slips.push(error.message));
    page.on("console", (message) => message.type() === "error" && user.slips.push(message.text()));
    await page.goto(`${ADDRESS}#${fragment}`);
    await user.sees("quit", "debug", "Esc");
    return user;
  }

  text() {
    return this.page.locator("#screen").innerText();
  }

  // Waits for any one of the texts. Looking once a frame would make the browser draw more often.
  async sees(...texts) {
    const isThere = (texts) => texts.some((text) => document.getElementById("screen").textContent.includes(text));
    await this.page.waitForFunction(isThere, texts, { polling: 20 }).catch(async () => {
      throw new Error(`no ${texts} in\n${await this.text()}\n${await this.page.locator("#notice").textContent()}`);
    });
  }

  async isTold(text) {
    await this.page.locator("#notice pre", { hasText: text }).waitFor();
    return this.page.locator("#notice pre").innerText();
  }

  // The fragment that the bar's button makes.
  async link() {
    await this.page.click("#link");
    await this.isTold("The link is copied");
    return this.page.evaluate(() => location.hash.slice(1));
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async enter(line) {
    await this.page.keyboard.type(line);
    await this.press("Enter");
  }

  // The middle of the first column of some text.
  async placeOf(text) {
    await this.sees(text);
    return this.page.evaluate((text) => {
      const span = [...document.querySelectorAll("#screen span")].find((span) => span.textContent.includes(text));
      const { left, top, height } = span.getBoundingClientRect();
      return [left + 10 * span.textContent.indexOf(text) + 4, top + height / 2];
    }, text);
  }

  async drag([x, y], across) {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + across, y, { steps: 4 });
    await this.page.mouse.up();
  }

  async drop(name, text) {
    await this.page.evaluate(([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, [name, text]);
  }

  // The name and the text of the file that an action downloads.
  async download(act) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), act()]);
    return [file.suggestedFilename(), Buffer.concat(await (await file.createReadStream()).toArray()).toString()];
  }
}

module.exports = { User, fragment, launch };
