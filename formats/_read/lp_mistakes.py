"""Why an LP file does not parse."""

import re

from linform.formats._errors import FileFormatError
from linform.formats._read import messages
from linform.formats._read.messages import Notes

UNFINISHED = "the file ends before 'End', so it may be cut short; if it is complete, add that line."


def refuse(notes: Notes, place: int, feature: str) -> FileFormatError:
    return notes.error(messages.refusal(feature), place, place)


def explain(notes: Notes, start: int, end: int, wanted: str) -> FileFormatError:
    """The error for the token text[start:end], which is not what the parser wanted."""
    text = notes.text
    token, ahead = text[start:end], text[start : start + 400]
    if not token:
        return notes.error(UNFINISHED, len(text.rstrip()), 0)
    if token == b"<->" or (ahead.startswith(b"<-") and re.search(rb"=\s*[01]\s*\Z", text[max(start - 10, 0) : start])):
        return refuse(notes, start, "an indicator that its row switches on")
    if token in (b"[", b"^") or re.match(rb"\*\s*[^\s\d.+-]", ahead):
        return refuse(notes, start, "quadratic terms")
    if number := re.match(rb"[\d.]*,\d[\d,.]*", ahead):
        return notes.error(messages.DECIMAL_COMMA, start, start + number.end())
    if token.lower() == b"nan":
        return notes.error(messages.bad_number(token), start, end)
    if token.startswith(b"("):
        return notes.error("found {}, but parentheses do not group terms in an LP file; multiply them out.", start, end)
    if number := re.match(rb"[\d.]{2,}", ahead):
        end = max(end, start + number.end())
    cause = f"expected {wanted} but found {{}}."
    if "Subject To" in wanted and re.match(rb"[^\s:]+[ \t]*:", ahead):
        cause += " Rows go under 'Subject To', and multiple objectives under 'Minimize multi-objectives'."
    return notes.error(cause, start, end)


def refuse_lp_solve(notes: Notes) -> FileFormatError | None:
    """lp_solve has another format of the same name, whose statements end with semicolons and which has no 'End'."""
    text = notes.text[: 1 << 20]
    statement = re.search(rb"(?m)^[^\\\n;]*;[ \t]*(?://.*|/\*.*)?$|^[ \t]*(?i:m(?:ax|in)[a-z]*)[ \t]*:.*;", text)
    if not statement or re.search(rb"(?im)^[ \t]*(?:end|subject to|such that|st|s\.t\.)[ \t]*$", text):
        return None
    if not re.search(rb"(?im)(?:^|\*/)[ \t]*(?:m(?:ax|in)[a-z]*[ \t]*:|/\*)|^[^;\n]*(?:<=|>=)[^;\n]*;", text[:20000]):
        return None
    cause = "this is lp_solve's LP dialect, not the CPLEX LP format; have lp_solve save it as MPS (option -wfmps)."
    return notes.error(cause, statement.start(), statement.start())
