#include "core/commands/json_form.h"

#include "core/base/text.h"
#include "core/model/comparison.h"
#include "core/presets/preset_index.h"
#include "core/protocol/switcher_codec.h"

namespace rackpanel {
namespace {

void appendQuoted(QString &line, const QString &text)
{
    const auto isPlain = [](QChar character) {
        return character >= ' ' && character <= '~' && character != '"' && character != '\\';
    };
    line += '"';
    if (std::ranges::all_of(text, isPlain)) {
        line += text;
    } else {
        const QString safe = printable(text);
        for (qsizetype index = 0; index < text.size(); ++index) {
            const QChar character = text[index];
            if (character != safe[index])
                line += QString::asprintf("\\u%04x", character.unicode());
            else
                line += (character == '"' || character == '\\' ? "\\" : "") + QString(character);
        }
    }
    line += '"';
}

void appendCompact(QString &line, const Json &json)
{
    if (json.type == Json::Type::String) {
        appendQuoted(line, json.text);
    } else if (!json.isContainer()) {
        line += json.type == Json::Type::Null ? QStringLiteral("null") : json.text;
    } else {
        const bool isObject = json.type == Json::Type::Object;
        line += isObject ? '{' : '[';
        for (const Json &child : json.children) {
            if (&child != json.children.data())
                line += u", ";
            if (isObject) {
                appendQuoted(line, child.key);
                line += u": ";
            }
            appendCompact(line, child);
        }
        line += isObject ? '}' : ']';
    }
}

} // namespace

Json deviceStatus(const RackState &rack, const DeviceConfig &config)
{
    const DeviceState &device = rack.device(config.id);
    const auto each = [&config](const std::function<Json(int)> &value) {
        Json object = Json::object();
        for (int number = 1; number <= config.model->channels(); ++number)
            object.append(num(number), value(number));
        return object;
    };
    const auto current = [&](const Action &like) {
        return each([&](int number) {
            const std::optional<Action> value = currentValue({config.id, number, like}, rack);
            return value ? toJson(*value) : Json();
        });
    };
    Json json = wrapped("id", Json::string(config.id));
    json.append("model", Json::string(config.model->name));
    json.update("machine", Json::number(config.machine), config.model->isSwitcher());
    json.append("online", Json::boolean(device.isOnline()));
    if (config.model->isSwitcher()) {
        json.append("routes", current(Route{}));
        Json present = Json::object();
        for (const auto &[input, hasSignal] : device.inputSignals.asKeyValueRange())
            present.append(num(input), Json::boolean(hasSignal));
        json.update("signals", present, !device.inputSignals.isEmpty());
        return json;
    }
    const CardState &card = device.card;
    json.append("firmware", card.firmware ? Json::string(*card.firmware) : Json());
    json.append("jumper", card.jumperSet ? Json::boolean(*card.jumperSet) : Json());
    json.append("relays", each([&device](int relay) {
                    const std::optional<int> on = device.reading(relay).confirmed;
                    return on ? toJson(SwitchRelay{on == 1}) : Json();
                }));
    Json remaining = device.isOnline() ? Json::object() : Json();
    for (const int relay : card.runningTimers.numbers()) {
        const std::optional<std::chrono::seconds> left = rack.remaining(config.id, relay);
        remaining.append(num(relay), left ? Json::number(left->count()) : Json());
    }
    json.append("remaining", remaining);
    json.append("delays", current(StoreDelay{}));
    json.append("buttons", current(StoreButtonMode{}));
    return json;
}

QString jsonLine(const Json &json)
{
    QString line;
    appendCompact(line, json);
    return line + '\n';
}

Json wrapped(const QString &key, Json value)
{
    Json object = Json::object();
    object.append(key, std::move(value));
    return object;
}

Json textOrNull(const QString &text)
{
    return text.isEmpty() ? Json() : Json::string(text);
}

Json timeJson(const QDateTime &time, Qt::DateFormat format)
{
    return Json::string(time.toOffsetFromUtc(time.offsetFromUtc()).toString(format));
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
                       return wrapped("timer", timer.time ? Json::seconds(*timer.time)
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

Json statusJson(const RackState &rack, const QStringList &ids)
{
    const auto statusOf = [&](const QString &id) {
        return deviceStatus(rack, *rack.config.device(id));
    };
    return wrapped("devices", Json::arrayOf(ids, statusOf));
}

Json resultsJson(const Report &report)
{
    Json results = Json::array();
    for (const Report::Item &item : report.items) {
        Json result = toJson(item.change);
        result.set("result", Json::string(keyword(item.outcome.kind)));
        result.update("message", Json::string(item.outcome.text), !item.outcome.text.isEmpty());
        results.children.push_back(result);
    }
    return wrapped("results", results);
}

Json stoppedJson(const QList<RunningSequence> &stopped)
{
    return wrapped("stopped", Json::strings(textsOf(stopped, &RunningSequence::name)));
}

Json presetsJson(const PresetIndex &presets)
{
    Json list = Json::array();
    for (const PresetIndex::Entry &entry : presets.entries()) {
        if (!entry.preset)
            continue;
        Json &json = list.children.emplace_back(wrapped("name", Json::string(entry.name)));
        json.append("file", Json::string(entry.path));
        json.update("group", Json::string(entry.place.group), !entry.place.group.isEmpty());
        json.update("confirm", Json::boolean(true), entry.preset->confirm);
    }
    return wrapped("presets", list);
}

Json alertsJson(const QList<Alert> &alerts)
{
    Json list = Json::array();
    for (const Alert &alert : alerts) {
        Json &json = list.children.emplace_back(wrapped("id", Json::number(alert.id)));
        json.append("time", timeJson(alert.time, Qt::ISODate));
        json.append("text", Json::string(alert.toText()));
    }
    return wrapped("alerts", list);
}

} // namespace rackpanel
