#include "core/presets/preset_file.h"

#include "core/base/duration_text.h"
#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/config/rack_config.h"
#include "core/migration/migration.h"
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

/// For a member of "devices", where a device's id may be "note" too.
bool isNoteAmongParts(const Json &member)
{
    return member.hasKey(noteKey)
           && std::ranges::none_of(
               partKeys(), [&member](const QString &key) { return member.find(key) != nullptr; });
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
        m_preset.doubts = doubtsIn(root, [&] { readContent(root); });
        m_preset.origin = root;
        return m_preset;
    }

private:
    /// The model's real limit is checked when the preset is recalled.
    static constexpr int highestNumber = 999;

    void readContent(const Json &root)
    {
        const Json *steps = root.find("steps");
        checkObject(root, QStringList{"format", "version", "name", "shortcut", "group", "order",
                                      "confirm", "devices", "steps"}
                              + (steps ? QStringList{"repeat"} : QStringList()));
        m_preset.name = text(root, "name");
        if (m_preset.name.trimmed().isEmpty())
            m_preset.name = QFileInfo(m_preset.file).completeBaseName();
        if (const Json *shortcut = root.find("shortcut"))
            m_preset.shortcut =
                number(*shortcut, Text::tr("the shortcut"), 0, Preset::maxShortcut).value_or(0);
        m_preset.place = {text(root, "group").simplified(), readPlace(root).order};
        if (const Json *order = root.find("order"); order && !m_preset.place.order)
            fail(*order, Text::tr(R"("order" must be a number.)"));
        m_preset.confirm = boolean(root, "confirm");
        if (steps)
            readSteps(root, *steps);
        else
            m_preset.parts = readParts(required(root, "devices"));
    }

    void readSteps(const Json &root, const Json &steps)
    {
        if (const Json *devices = root.find("devices"))
            fail(*devices, Text::tr(R"(a preset has "devices" or "steps", never both.)"));
        const std::span<const Json> all = items(&steps);
        if (all.empty() || all.size() > Preset::maxSteps) {
            failWhole(steps, Text::tr("a sequence has from 1 to %1 steps.").arg(Preset::maxSteps));
            return;
        }
        for (const Json &step : all)
            m_preset.steps << readStep(step);
        m_preset.repeat = boolean(root, "repeat");
    }

    PresetStep readStep(const Json &json)
    {
        const QStringList kinds{"devices", "wait", "recall", "await"};
        const Json *awaited = json.find("await");
        checkObject(json, kinds + QStringList{"optional"}
                              + (awaited ? QStringList{"within"} : QStringList()));
        if (std::ranges::count_if(kinds,
                                  [&](const QString &kind) { return json.find(kind) != nullptr; })
            != 1)
            fail(json,
                 Text::tr(R"(a step has exactly one of "devices", "wait", "recall" and "await".)"));
        PresetStep step{.optional = boolean(json, "optional"), .origin = objectOf(json)};
        if (const Json *devices = json.find("devices")) {
            step.parts = readParts(*devices);
        } else if (const Json *wait = json.find("wait")) {
            step.kind = PresetStep::Kind::Wait;
            step.wait =
                time(*wait, Text::tr("a wait"), {}, PresetStep::longestWait).value_or(step.wait);
        } else if (const Json *recall = json.find("recall")) {
            step.kind = PresetStep::Kind::Recall;
            step.recall = text(*recall);
        } else if (awaited) {
            step.kind = PresetStep::Kind::Await;
            step.awaited = text(*awaited).trimmed();
            if (const Json *within = json.find("within"))
                step.within =
                    time(*within, "\"within\"", PresetStep::shortestWithin, PresetStep::longestWait)
                        .value_or(step.within);
        }
        return step;
    }

    QList<PresetPart> readParts(const Json &devices)
    {
        QList<PresetPart> parts;
        if (!isObject(devices))
            return parts;
        if (devices.children.size() > RackConfig::maxDevices) {
            failWhole(
                devices,
                Text::tr("a preset may name %1 devices at most.").arg(RackConfig::maxDevices));
            return parts;
        }
        parts.reserve(std::ssize(devices.children));
        for (const Json &device : devices.children) {
            if (!isNoteAmongParts(device) && checkObject(device, partKeys()))
                parts << readPart(device);
        }
        return parts;
    }

    PresetPart readPart(const Json &json)
    {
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
        return std::max(input, 1);
    }

    RelaySetting readRelay(const Json &json)
    {
        if (json.type == Json::Type::Object) {
            checkObject(json, {"timer"}, {"timer"});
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

void writeParts(Json &owner, const QList<PresetPart> &parts)
{
    Json devices = Json::object();
    for (const PresetPart &part : parts)
        devices.append(part.device, partToJson(part));
    if (const Json *old = owner.find("devices"); old && !devices.find(noteKey.toString()))
        std::ranges::copy_if(old->children, std::back_inserter(devices.children), isNoteAmongParts);
    owner.set("devices", std::move(devices));
}

Json stepToJson(const PresetStep &step)
{
    Json json = step.origin;
    if (step.kind == PresetStep::Kind::Set)
        writeParts(json, step.parts);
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

Json presetToJson(const Preset &preset)
{
    Json root = preset.origin;
    writeHeader(root, presetFormat);
    root.set("name", Json::string(preset.name));
    root.update("shortcut", Json::number(preset.shortcut), preset.shortcut != 0);
    writePlace(root, preset.place);
    root.update("confirm", Json::boolean(preset.confirm), preset.confirm);
    if (preset.isSequence()) {
        root.set("steps", Json::arrayOf(preset.steps, stepToJson));
        root.update("repeat", Json::boolean(preset.repeat), preset.repeat);
    } else if (!root.find("steps")) {
        writeParts(root, preset.parts);
    }
    return root;
}

} // namespace

void replaceParts(QList<PresetPart> &parts, QList<PresetPart> others)
{
    for (PresetPart &other : others) {
        if (const PresetPart *old = partFor(parts, other.device))
            other.origin = old->origin;
    }
    for (const PresetPart &old : std::exchange(parts, std::move(others))) {
        // No editor shows a note, so the user did not choose to delete it.
        if (old.origin.find(noteKey.toString()) && !partFor(parts, old.device))
            parts.append({.device = old.device, .origin = old.origin});
    }
}

Result<Preset> parsePreset(const QByteArray &bytes, const QString &file)
{
    const Result<Json> root = parseAsCurrent(bytes, file);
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
    return toBytes(keepingDoubted(presetToJson(preset), preset.origin, preset.doubts));
}

Result<QByteArray> toCheckedBytes(const Preset &edited)
{
    const QByteArray bytes = toBytes(edited);
    const Result<Preset> saved =
        parsePreset(bytes, edited.file.isEmpty() ? edited.name : edited.file);
    if (!saved)
        return saved.error();
    const Result<> faithful = checkSaved(edited.doubts, saved->doubts, [&] {
        return haveSameValue(presetToJson(edited), presetToJson(*saved));
    });
    return faithful ? Result<QByteArray>(bytes) : faithful.error();
}

Result<Preset> mended(const Preset &preset, const Doubt &doubt, Mend how)
{
    if (!preset.doubts.contains(doubt))
        return Error{Text::tr("The preset has changed meanwhile. Look again.")};
    Json root = preset.origin;
    mend(root, doubt, how);
    return parsePreset(toBytes(root), preset.file);
}

QStringList remarksOn(const Preset &preset)
{
    QStringList remarks;
    for (const Doubt &doubt : preset.doubts)
        remarks << Text::tr("\"%1\" cannot be recalled. %2").arg(preset.name, doubt.toText());
    return remarks + preset.warnings;
}

} // namespace rackpanel
