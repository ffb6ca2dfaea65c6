package org.panelline.process;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Message;

/**
 * Reads the English in which a hold's scope is stored, so that it can be put in any language and
 * zone.
 */
public final class HoldScope {
  private static final Pattern NAMED =
      Pattern.compile("(unit|lot|part|label|supplier carton|job|carton|pallet|load|shipment) (.+)");
  private static final Pattern MET =
      Pattern.compile("(.*?)(?: from (\\S+Z))?(?: until (\\S+Z))?", Pattern.DOTALL);

  private HoldScope() {}

  public static Message inWords(String scope) {
    Matcher named = NAMED.matcher(scope);
    Matcher met = MET.matcher(scope);
    if (scope.equals("listed units")) {
      return Message.of("hold.of-list");
    } else if (named.matches()) {
      return Message.of("hold.of-named", named.group(1), named.group(2));
    } else if (!met.matches()) {
      return Message.of("message.verbatim", scope);
    }
    Message words = Message.of("message.verbatim", met.group(1));
    words = met.group(2) == null ? words : Message.of("hold.from", words, met.group(2));
    return met.group(3) == null ? words : Message.of("hold.before", words, met.group(3));
  }
}
