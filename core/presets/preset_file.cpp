#include "core/presets/preset_file.h"

#include "core/base/duration_text.h"
#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/config/rack_config.h"
#include "core/protocol/switcher_codec.h"
#include "core/storage/storage.h"

#include <QFileInfo>

namespace rackpanel {
namespace {

constexpr QLatin1String presetFormat("rackpanel-preset");
constexpr QLatin1String storedDelay("stored");

QStringList partKeys()
{
    return {"routes", "relays", "delays", "buttons"};
}

bool looksLikeStep(const Json &json)
{
    return json.find("devices") || json.find("wait") || json.find("recall");
}

bool looksLikeSteps(const Json &json)
{
    return json.type == Json::Type::Array && std::ranges::any_of(json.children, looksLikeStep);
}

std::optional<bool> yesOrNo(const Json &json)
{
    const QString word = nameKey(json.text);
    if (word == "yes" || word == "1")
        return true;
    return word == "no" || word == "0" ? std::optional(false) : parseOnOff(word);
}

bool looksLikeYesOrNo(const Json &json)
{
    return yesOrNo(json).has_value();
}

const PresetPart *partFor(const QList<PresetPart> &parts, const QString &device)
{
    const auto place = std::ranges::find_if(parts, [&device](const PresetPart &each) {
        return each.device.compare(device, Qt::CaseInsensitive) == 0;
    });
    return place == parts.end() ? nullptr : &*place;
}

class PresetReader : private JsonReader
{
public:
    explicit PresetReader(const QString &file) : JsonReader(file), m_preset{.file = file} {}

    Result<Preset> read(const Json &root)
    {
        if (!checkHeader(root, presetFormat))
            return *error();
        // In version 1, "steps" and "repeat" beside "devices" may be a user's notes.
        const Json *steps =
            root.find("devices") ? unlessNote(root, "steps", looksLikeSteps) : root.find("steps");
        checkObject(root, QStringList{"format", "version", "name", "shortcut", "group", "order",
                                      "confirm", "devices", "steps"}
                              + (steps ? QStringList{"repeat"} : QStringList()));
        if (const Json *name = root.find("name"))
            m_preset.name = text(*name);
        if (m_preset.name.trimmed().isEmpty())
            m_preset.name = QFileInfo(m_preset.file).completeBaseName();
        if (const Json *shortcut = root.find("shortcut"))
            m_preset.shortcut = number(*shortcut, Text::tr("the shortcut"), 0, Preset::maxShortcut);
        m_preset.place = readPlace(root);
        unlessNote(root, "group", looksLikeText);
        unlessNote(root, "order", looksLikeOrder);
        if (const Json *confirm = unlessNote(root, "confirm", looksLikeYesOrNo))
            m_preset.confirm = yesOrNo(*confirm) == true;
        if (steps)
            readSteps(root, *steps);
        else
            m_preset.parts = readParts(required(root, "devices"));
        if (error())
            return *error();
        m_preset.origin = root;
        m_preset.warnings = warnings();
        return m_preset;
    }

private:
    /// The model's real limit is checked when the preset is recalled.
    static constexpr int highestNumber = 999;

    void readSteps(const Json &root, const Json &steps)
    {
        if (root.find("devices"))
            fail(steps, Text::tr(R"(a preset has "devices" or "steps", never both.)"));
        if (items(&steps).empty() || steps.children.size() > Preset::maxSteps)
            fail(steps, Text::tr("a sequence has from 1 to %1 steps.").arg(Preset::maxSteps));
        for (const Json &step : steps.children) {
            if (!error())
                m_preset.steps << readStep(step);
        }
        if (const Json *repeat = root.find("repeat"))
            m_preset.repeat = boolean(*repeat);
    }

    PresetStep readStep(const Json &json)
    {
        // Beside another kind of step, "await" is an unknown key, as it was in version 2.
        const Json *awaited = looksLikeStep(json) ? nullptr : json.find("await");
        if (const QString misspelling =
                checkObject(json, awaited ? QStringList{"await", "within", "optional"}
                                          : QStringList{"devices", "wait", "recall", "optional"});
            !misspelling.isEmpty())
            m_preset.misspelling = misspelling;
        PresetStep step{.origin = json};
        int kinds = 0;
        if (const Json *devices = json.find("devices")) {
            step.parts = readParts(*devices);
            ++kinds;
        }
        if (const Json *wait = json.find("wait")) {
            step.kind = PresetStep::Kind::Wait;
            step.wait = time(*wait, Text::tr("a wait"), {}, PresetStep::longestWait);
            ++kinds;
        }
        if (const Json *recall = json.find("recall")) {
            step.kind = PresetStep::Kind::Recall;
            step.recall = text(*recall);
            ++kinds;
        }
        if (awaited) {
            step.kind = PresetStep::Kind::Await;
            step.awaited = text(*awaited).trimmed();
            if (const Json *within = json.find("within"))
                step.within = time(*within, "\"within\"", PresetStep::shortestWithin,
                                   PresetStep::longestWait);
        } else if (kinds != 1) {
            fail(json,
                 Text::tr(R"(a step has exactly one of "devices", "wait", "recall" and "await".)"));
        }
        if (const Json *optional = json.find("optional"))
            step.optional = boolean(*optional);
        return step;
    }

    QList<PresetPart> readParts(const Json &devices)
    {
        if (devices.type != Json::Type::Object)
            checkObject(devices, {});
        if (devices.children.size() > RackConfig::maxDevices)
            fail(devices,
                 Text::tr("a preset may name %1 devices at most.").arg(RackConfig::maxDevices));
        QList<PresetPart> parts;
        parts.reserve(std::ssize(devices.children));
        for (const Json &device : devices.children) {
            if (!error())
                parts << readPart(device);
        }
        return parts;
    }

    PresetPart readPart(const Json &json)
    {
        if (const QString misspelling = checkObject(json, partKeys()); !misspelling.isEmpty())
            m_preset.misspelling = misspelling;
        PresetPart part{.device = json.key.trimmed(), .origin = json};
        eachNumbered(
            json.find("routes"), Text::tr("output"), highestNumber,
            [&](int output, const Json &value) { part.routes[output] = readInput(value); });
        eachNumbered(json.find("relays"), Text::tr("relay"), k8090::relayCount,
                     [&](int relay, const Json &value) { part.relays[relay] = readRelay(value); });
        eachNumbered(json.find("delays"), Text::tr("relay"), k8090::relayCount,
                     [&](int relay, const Json &value) { part.delays[relay] = readTime(value); });
        eachNumbered(json.find("buttons"), Text::tr("button"), k8090::relayCount,
                     [&](int button, const Json &value) {
                         if (const std::optional<ButtonMode> mode = parseButtonMode(text(value)))
                             part.buttons[button] = *mode;
                         else
                             fail(value, Text::tr("\"%1\" is not a button mode. Choose from: "
                                                  "momentary, toggle, timed, disabled.")
                                             .arg(value.text));
                     });
        return part;
    }

    int readInput(const Json &json)
    {
        if (parseOnOff(json.text) == false)
            return offInput;
        const int input = parseWholeNumber(text(json)).value_or(0);
        if (input < 1)
            fail(json,
                 Text::tr(
                     R"(output %1 needs an input's number, counted from 1, or "off", not "%2".)")
                     .arg(json.key, json.text));
        return input;
    }

    RelaySetting readRelay(const Json &json)
    {
        if (json.type == Json::Type::Object) {
            checkObject(json, {"timer"});
            const Json &length = required(json, "timer");
            if (sameName(length.text, storedDelay))
                return {RelaySetting::Kind::Timer};
            return {RelaySetting::Kind::Timer,
                    time(length, Text::tr("a timer"), k8090::shortestPulse, k8090::maxDelay)};
        }
        const std::optional<bool> on = parseOnOff(json.text);
        if (!on)
            fail(json,
                 Text::tr(R"(relay %1 must be "on", "off" or { "timer": SECONDS }, not "%2".)")
                     .arg(json.key, json.text));
        return {on == true ? RelaySetting::Kind::On : RelaySetting::Kind::Off};
    }

    std::chrono::seconds readTime(const Json &json)
    {
        const std::optional<int> plain = parseWholeNumber(text(json));
        const std::chrono::seconds time =
            plain ? std::chrono::seconds(*plain)
                  : parseDuration(json.text).value_or(std::chrono::seconds(0));
        if (time.count() < 1 || time > k8090::maxDelay)
            fail(json,
                 Text::tr("a time must be a whole number of seconds from 1 to %1, not \"%2\".")
                     .arg(num(k8090::maxDelay.count()), json.text));
        return time;
    }

    Preset m_preset;
};

Json partToJson(const PresetPart &part)
{
    Json json = part.origin;
    writeNumbered(json, "routes", part.routes, [](int input) {
        return input == offInput ? Json::string("off") : Json::number(input);
    });
    Json relays = Json::object();
    for (const auto &[relay, setting] : part.relays.asKeyValueRange()) {
        Json value = Json::string(setting.kind == RelaySetting::Kind::On ? "on" : "off");
        if (setting.kind == RelaySetting::Kind::Timer) {
            value = numberedObject(json.find("relays"), relay);
            value.set("timer",
                      setting.time ? Json::seconds(*setting.time) : Json::string(storedDelay));
        }
        relays.append(num(relay), value);
    }
    json.update("relays", relays, !part.relays.isEmpty());
    writeNumbered(json, "delays", part.delays,
                  [](std::chrono::seconds delay) { return Json::number(delay.count()); });
    writeNumbered(json, "buttons", part.buttons,
                  [](ButtonMode mode) { return Json::string(keyword(mode)); });
    return json;
}

Json partsToJson(const QList<PresetPart> &parts)
{
    Json devices = Json::object();
    for (const PresetPart &part : parts)
        devices.append(part.device, partToJson(part));
    return devices;
}

Json stepToJson(const PresetStep &step)
{
    Json json = step.origin;
    if (step.kind == PresetStep::Kind::Set)
        json.set("devices", partsToJson(step.parts));
    else if (step.kind == PresetStep::Kind::Wait)
        json.set("wait", Json::seconds(step.wait));
    else if (step.kind == PresetStep::Kind::Recall)
        json.set("recall", Json::string(step.recall));
    else
        json.set("await", Json::string(step.awaited));
    if (step.kind == PresetStep::Kind::Await)
        json.update("within", Json::seconds(step.within), step.within != PresetStep::usualWithin);
    json.update("optional", Json::boolean(step.optional), step.optional);
    return json;
}

} // namespace

const PresetPart *Preset::part(const QString &device) const
{
    return partFor(parts, device);
}

void replaceParts(QList<PresetPart> &parts, QList<PresetPart> others)
{
    for (PresetPart &other : others) {
        if (const PresetPart *old = partFor(parts, other.device))
            other.origin = old->origin;
    }
    const auto isUnknown = [](const Json &member) {
        return !partKeys().contains(member.key.trimmed(), Qt::CaseInsensitive);
    };
    for (const PresetPart &old : std::exchange(parts, std::move(others))) {
        // No editor shows unknown keys, so the user did not choose to delete them.
        if (std::ranges::any_of(old.origin.children, isUnknown) && !partFor(parts, old.device))
            parts.append({.device = old.device, .origin = old.origin});
    }
}

Result<Preset> parsePreset(const QByteArray &bytes, const QString &file)
{
    const Result<Json> root = parseJson(bytes, file);
    if (!root)
        return root.error();
    return PresetReader(file).read(*root);
}

Result<Preset> readPreset(const QString &path)
{
    const Result<QByteArray> bytes = readFile(path);
    return bytes ? parsePreset(*bytes, path) : bytes.error();
}

QByteArray toBytes(const Preset &preset)
{
    Json root = preset.origin;
    const auto hasPulse = [](const PresetPart &part) {
        return std::ranges::any_of(part.relays, [](const RelaySetting &relay) {
            return relay.time && k8090::isPulse(*relay.time);
        });
    };
    if (std::ranges::count(preset.steps, PresetStep::Kind::Await, &PresetStep::kind) > 0)
        writeHeader(root, presetFormat, 3);
    else
        writeHeader(root, presetFormat,
                    preset.isSequence() || std::ranges::any_of(preset.parts, hasPulse) ? 2 : 1);
    root.set("name", Json::string(preset.name));
    root.update("shortcut", Json::number(preset.shortcut), preset.shortcut != 0);
    writePlace(root, preset.place);
    if (moveNoteAside(root, "confirm", looksLikeYesOrNo, preset.confirm))
        root.update("confirm", Json::boolean(preset.confirm), preset.confirm);
    if (preset.isSequence()) {
        Json steps = Json::array();
        for (const PresetStep &step : preset.steps)
            steps.children.push_back(stepToJson(step));
        root.set("steps", std::move(steps));
        root.update("repeat", Json::boolean(preset.repeat), preset.repeat);
    } else {
        root.set("devices", partsToJson(preset.parts));
    }
    return toBytes(root);
}

} // namespace rackpanel
