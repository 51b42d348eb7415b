#include "core/files/preset_file.h"

#include "core/files/json_reader.h"
#include "core/files/rack_config.h"
#include "core/files/storage.h"
#include "core/protocol/switcher_codec.h"
#include "core/text.h"

#include <QFileInfo>

namespace rackpanel {
namespace {

constexpr QLatin1String presetFormat("rackpanel-preset");
constexpr QLatin1String storedDelay("stored");

QStringList partKeys()
{
    return {"routes", "relays", "delays", "buttons"};
}

class PresetReader : private JsonReader
{
public:
    explicit PresetReader(const QString &file) : JsonReader(file), m_preset{.file = file} {}

    Result<Preset> read(const Json &root)
    {
        if (!checkHeader(root, presetFormat))
            return *error();
        checkObject(root, {"format", "version", "name", "shortcut", "devices"});
        if (const Json *name = root.find("name"))
            m_preset.name = text(*name);
        if (m_preset.name.trimmed().isEmpty())
            m_preset.name = QFileInfo(m_preset.file).completeBaseName();
        if (const Json *shortcut = root.find("shortcut"))
            m_preset.shortcut = number(*shortcut, Text::tr("the shortcut"), 0, Preset::maxShortcut);
        const Json &devices = required(root, "devices");
        if (devices.type != Json::Type::Object)
            checkObject(devices, {});
        if (devices.children.size() > RackConfig::maxDevices)
            fail(devices,
                 Text::tr("a preset may name %1 devices at most.").arg(RackConfig::maxDevices));
        for (const Json &device : devices.children) {
            if (!error())
                readPart(device);
        }
        if (error())
            return *error();
        m_preset.origin = root;
        m_preset.warnings = warnings();
        return m_preset;
    }

private:
    /// The rack decides the real bound.
    static constexpr int highestNumber = 999;

    void readPart(const Json &json)
    {
        if (const QString slip = checkObject(json, partKeys()); !slip.isEmpty())
            m_preset.slip = slip;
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
        m_preset.parts << part;
    }

    int readInput(const Json &json)
    {
        if (sameName(text(json), "off"))
            return offInput;
        const int input = parseWholeNumber(json.text).value_or(0);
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
        if (sameName(json.text, "on") || sameName(json.text, "true"))
            return {RelaySetting::Kind::On};
        if (!sameName(json.text, "off") && !sameName(json.text, "false"))
            fail(json,
                 Text::tr(R"(relay %1 must be "on", "off" or { "timer": SECONDS }, not "%2".)")
                     .arg(json.key, json.text));
        return {RelaySetting::Kind::Off};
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

} // namespace

const PresetPart *Preset::part(const QString &device) const
{
    const auto place = std::ranges::find_if(parts, [&device](const PresetPart &each) {
        return each.device.compare(device, Qt::CaseInsensitive) == 0;
    });
    return place == parts.end() ? nullptr : &*place;
}

void Preset::replaceParts(QList<PresetPart> others)
{
    for (PresetPart &other : others) {
        if (const PresetPart *old = part(other.device))
            other.origin = old->origin;
    }
    const auto isUnknown = [](const Json &member) {
        return !partKeys().contains(member.key.trimmed(), Qt::CaseInsensitive);
    };
    for (const PresetPart &old : std::exchange(parts, std::move(others))) {
        // No editor shows such keys, so leaving the device out was no decision about them.
        if (std::ranges::any_of(old.origin.children, isUnknown) && !part(old.device))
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
    writeHeader(root, presetFormat, std::ranges::any_of(preset.parts, hasPulse));
    root.set("name", Json::string(preset.name));
    root.update("shortcut", Json::number(preset.shortcut), preset.shortcut != 0);
    Json devices = Json::object();
    for (const PresetPart &part : preset.parts)
        devices.append(part.device, partToJson(part));
    root.set("devices", std::move(devices));
    return toBytes(root);
}

} // namespace rackpanel
