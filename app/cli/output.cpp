#include "app/cli/output.h"

#include "core/protocol/switcher_codec.h"
#include "core/text.h"

namespace rackpanel::cli {
namespace {

QString escaped(const QString &text)
{
    QString result = "\"";
    const QString safe = printable(text);
    for (qsizetype index = 0; index < text.size(); ++index) {
        const QChar character = text[index];
        if (character != safe[index])
            result += QString::asprintf("\\u%04x", character.unicode());
        else
            result += (character == '"' || character == '\\' ? "\\" : "") + QString(character);
    }
    return result + '"';
}

QString compact(const Json &json)
{
    if (!json.isContainer())
        return json.type == Json::Type::String ? escaped(json.text)
               : json.type == Json::Type::Null ? "null"
                                               : json.text;
    const bool isObject = json.type == Json::Type::Object;
    QStringList parts;
    for (const Json &child : json.children)
        parts << (isObject ? escaped(child.key) + ": " : QString()) + compact(child);
    return isObject ? '{' + parts.join(", ") + '}' : '[' + parts.join(", ") + ']';
}

qsizetype terminalWidth(const QString &text)
{
    qsizetype width = 0;
    for (const char32_t character : text.toUcs4()) {
        const bool isWide = (character >= 0x2E80 && character < 0xA4D0)
                            || (character >= 0xAC00 && character < 0xD7A4)
                            || (character >= 0xFF01 && character <= 0xFF60) || character >= 0x1F300;
        if (!QChar::isMark(character) && QChar::category(character) != QChar::Other_Format)
            width += isWide ? 2 : 1;
    }
    return width;
}

} // namespace

QString jsonLine(const Json &json)
{
    return compact(json) + '\n';
}

Json wrapped(const QString &key, Json value)
{
    Json object = Json::object();
    object.append(key, std::move(value));
    return object;
}

Json toJson(const Action &action)
{
    return std::visit(
        Overloaded{[](Route route) {
                       return route.input == offInput ? Json::string("off")
                                                      : Json::number(route.input);
                   },
                   [](SwitchRelay relay) { return Json::string(relay.on ? "on" : "off"); },
                   [](ToggleRelay) { return Json::string("toggle"); },
                   [](StartTimer timer) {
                       return wrapped("timer", timer.time ? Json::number(timer.time->count())
                                                          : Json::string("stored"));
                   },
                   [](StoreDelay setting) { return Json::number(setting.delay.count()); },
                   [](StoreButtonMode setting) { return Json::string(keyword(setting.mode)); },
                   [](FactoryReset) { return Json(); }},
        action);
}

Json toJson(const Change &change)
{
    constexpr std::array kinds{"route", "relay",  "relay",        "relay",
                               "delay", "button", "factory-reset"};
    static_assert(kinds.size() == std::variant_size_v<Action>);
    Json json = wrapped("device", Json::string(change.device));
    json.append("kind", Json::string(kinds.at(change.action.index())));
    json.append("number", change.as<FactoryReset>() ? Json() : Json::number(change.number));
    json.append("value", toJson(change.action));
    return json;
}

QString keyword(Outcome::Kind kind)
{
    return std::array{"confirmed",  "refused", "timed-out", "aborted",
                      "superseded", "locked",  "invalid"}
        .at(static_cast<size_t>(kind));
}

QStringList tabulate(const QList<QStringList> &rows)
{
    QList<qsizetype> widths;
    for (const QStringList &row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (qsizetype column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], terminalWidth(row[column]));
    }
    QStringList lines;
    for (const QStringList &row : rows) {
        QString line;
        for (qsizetype column = 0; column < row.size(); ++column)
            line += row[column] + QString(widths[column] - terminalWidth(row[column]) + 2, ' ');
        while (line.endsWith(' '))
            line.chop(1);
        lines << line;
    }
    return lines;
}

} // namespace rackpanel::cli
