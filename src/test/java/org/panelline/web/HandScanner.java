package org.panelline.web;

import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.Page;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.panelline.files.Json;

/** A scanner that types into a page, as the browser gets its keys from the system. */
final class HandScanner {
  private final Page page;
  private final CDPSession browser;

  HandScanner(Page page) {
    this.page = page;
    browser = page.context().newCDPSession(page);
  }

  /** The keys are stamped 5 ms apart, however slow the computer is. */
  void scan(String text) {
    type(text + "\r");
  }

  void type(String keys) {
    double at = System.currentTimeMillis() / 1000.0;
    for (char key : keys.toCharArray()) {
      press(key, key == '\r' ? "Enter" : String.valueOf(key), String.valueOf(key), at += 0.005);
    }
  }

  /**
   * A pinyin input method swallows each key, and shows letters in a composition. A digit picks a
   * word, a slash becomes a Chinese comma, and Enter commits what is left.
   */
  void scanThroughPinyin(String text) {
    double at = System.currentTimeMillis() / 1000.0;
    StringBuilder composing = new StringBuilder();
    for (char key : (text + "\r").toCharArray()) {
      press(key, "Process", null, at += 0.005);
      if (Character.isLetter(key)) {
        composing.append(key);
        send(
            "Input.imeSetComposition",
            Map.of(
                "text",
                composing.toString(),
                "selectionStart",
                composing.length(),
                "selectionEnd",
                composing.length()));
      } else {
        send(
            "Input.insertText",
            Map.of(
                "text",
                key == '\r'
                    ? composing + ""
                    : key == '/' ? composing + "、" : composing.isEmpty() ? key + "" : "面板"));
        composing.setLength(0);
      }
    }
  }

  /** The scans that the screen lists, each as its state or status and its text. */
  List<String> listed() {
    return page.locator("#notices li").all().stream()
        .map(item -> item.getAttribute("class") + " " + item.textContent())
        .toList();
  }

  /** Waits until no scan is open. */
  void settle() {
    page.waitForFunction(
        "() => !Object.values(localStorage).some(scan =>"
            + " /\"state\":\"(waiting|running|unanswered)/.test(scan))",
        null,
        new Page.WaitForFunctionOptions().setTimeout(120_000).setPollingInterval(30));
  }

  private void press(char key, String name, String text, double at) {
    String code =
        Character.isDigit(key)
            ? "Digit" + key
            : Character.isLetter(key)
                ? "Key" + Character.toUpperCase(key)
                : Map.of('/', "Slash", '-', "Minus", '.', "Period", '\r', "Enter").get(key);
    Map<String, Object> event =
        new HashMap<>(
            Map.of(
                "type",
                text == null ? "rawKeyDown" : "keyDown",
                "key",
                name,
                "code",
                code,
                "timestamp",
                at,
                "modifiers",
                Character.isUpperCase(key) ? 8 : 0,
                "windowsVirtualKeyCode",
                text == null ? 229 : key == '\r' ? 13 : 0));
    if (text != null) {
      event.put("text", text);
    }
    send("Input.dispatchKeyEvent", event);
  }

  private void send(String method, Map<String, ?> parameters) {
    browser.send(
        method, com.google.gson.JsonParser.parseString(Json.write(parameters)).getAsJsonObject());
  }
}
