#include "core/config/rack_file.h"

#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/config/levels_file.h"
#include "core/config/model_file.h"
#include "core/config/relay_rules_file.h"
#include "core/config/schedule_file.h"
#include "core/link/ports.h"
#include "core/protocol/model_keys.h"

#include <QHash>

namespace rackpanel {
namespace {

constexpr QLatin1String rackFormat("rackpanel-rack");

struct TimingKey
{
    const char *key;
    std::chrono::milliseconds LineSettings::*field;
    int least;
    int most;
};

constexpr std::array timingKeys{
    TimingKey{"timeout_ms", &LineSettings::timeout, 1, LineSettings::maxTimeoutMs},
    TimingKey{"gap_ms", &LineSettings::gap, 0, LineSettings::maxGapMs},
    TimingKey{"poll_ms", &LineSettings::poll, 0, LineSettings::maxPollMs}};

class RackReader : private JsonReader
{
public:
    using JsonReader::JsonReader;

    Result<RackConfig> read(const Json &root)
    {
        if (!checkHeader(root, rackFormat))
            return *error();
        checkObject(root, {"format", "version", "name", "links", "videohub", "schedule", "holidays",
                           "web", "mqtt"});
        if (const Json *name = unlessNote(root, "name", looksLikeText))
            m_rack.name = name->text.simplified();
        for (const Json &link : items(&required(root, "links"))) {
            if (!error())
                readLink(link);
        }
        if (!error())
            m_rack.videohub = readVideohub(*this, root, m_rack);
        if (!error())
            readLevels(*this, m_rack);
        readSchedule(*this, root, m_rack);
        m_rack.web = readWeb(*this, root);
        m_rack.mqtt = readMqtt(*this, root);
        if (error())
            return *error();
        m_rack.origin = root;
        m_rack.warnings = warnings();
        return m_rack;
    }

private:
    void readLink(const Json &json)
    {
        if (json.type != Json::Type::Object)
            checkObject(json, {});
        const Json &port = required(json, "port");
        LinkConfig link{.port = normalPort(text(port)), .origin = json};
        if (const Result<> valid = checkPort(link.port); !valid)
            fail(port, valid.error().text);
        if (portKind(link.port) != PortKind::Simulated) {
            const QString key =
                portKind(link.port) == PortKind::Tcp ? nameKey(link.port) : link.port;
            if (m_portLines.contains(key))
                fail(port,
                     Text::tr("the port %1 is on line %2 too. Put all of its devices in one link.")
                         .arg(link.port, num(m_portLines[key])));
            m_portLines[key] = port.line;
        }
        for (const TimingKey &timing : timingKeys) {
            if (const Json *value = json.find(timing.key))
                link.settings.*timing.field = std::chrono::milliseconds(
                    number(*value, timing.key, timing.least, timing.most));
        }
        for (const Json &entry : items(&required(json, "devices"))) {
            const DeviceConfig device = readDevice(entry);
            if (error())
                return;
            if (const Result<> room = link.checkRoomFor(device); !room)
                fail(entry, room.error().text);
            link.devices << device;
        }
        checkObject(json, QStringList{"port", "devices", "timeout_ms", "gap_ms", "poll_ms"}
                              + (link.hasChoiceOfSpeed() ? QStringList{"baud"} : QStringList()));
        readLinkBaud(*this, link);
        m_rack.links << link;
        if (m_rack.links.size() > RackConfig::maxDevices)
            fail(json, Text::tr("a rack may have %1 links and as many devices at most.")
                           .arg(RackConfig::maxDevices));
    }

    DeviceConfig readDevice(const Json &json)
    {
        DeviceConfig device{.origin = json};
        if (json.type != Json::Type::Object)
            checkObject(json, {});
        device.id = readId(required(json, "id"));
        device.model = readModel(*this, json);
        if (!device.model)
            return {};
        const bool isSwitcher = device.model->isSwitcher();
        checkObject(json,
                    QStringList{"id", "name", "model", "machine", "locked"}
                        + (device.model->speaks2000Or3000() ? modelKeyNames() : QStringList())
                        + (isSwitcher ? QStringList{"inputs", "outputs", "follows"}
                                      : QStringList{"relays", "actions", "interlocks", "limits"}));
        if (const Json *name = json.find("name"))
            device.name = text(*name);
        if (const Json *machine = json.find("machine"))
            device.machine =
                number(*machine, Text::tr("the machine number of a %1").arg(device.model->name), 1,
                       device.model->format().machines);
        for (const Json &lock : items(json.find("locked")))
            device.locked.insert(number(lock,
                                        Text::tr("a locked %1").arg(keyword(device.channelKind())),
                                        1, device.model->channels()));
        readLabels(json, device);
        if (!isSwitcher)
            readRelayRules(*this, json, device);
        eachNumbered(isSwitcher ? nullptr : json.find("actions"), Text::tr("button"),
                     device.model->relays, [&](int button, const Json &action) {
                         checkObject(action, {"recall"});
                         if (const Json *preset = action.find("recall");
                             preset && !text(*preset).isEmpty())
                             device.actions[button] = preset->text;
                     });
        return device;
    }

    QString readId(const Json &json)
    {
        QString id = text(json).trimmed();
        if (id.isEmpty())
            fail(json, Text::tr("a device's id must not be empty."));
        if (m_idLines.contains(nameKey(id)))
            fail(json, Text::tr("the id \"%1\" is used on line %2 too.")
                           .arg(id, num(m_idLines[nameKey(id)])));
        m_idLines[nameKey(id)] = json.line;
        if (m_idLines.size() > RackConfig::maxDevices)
            fail(json, Text::tr("a rack may have %1 devices at most.").arg(RackConfig::maxDevices));
        return id;
    }

    void readLabels(const Json &json, DeviceConfig &device)
    {
        // A label beyond the model's size is kept: the model may be what is wrong.
        constexpr int highestNumber = 999;
        for (const LabelKind kind : allLabelKinds) {
            eachNumbered(device.count(kind) > 0 ? json.find(keyword(kind) + 's') : nullptr,
                         keyword(kind), highestNumber, [&](int number, const Json &label) {
                             device.setLabel(kind, number, text(label));
                             if (number > device.count(kind))
                                 warn(label,
                                      Text::tr("a %1 has no %2 %3, so this label is not used.")
                                          .arg(device.model->name, keyword(kind), num(number)));
                         });
        }
    }

    RackConfig m_rack;
    QHash<QString, int> m_idLines;
    QHash<QString, int> m_portLines;
};

void writeActions(Json &json, const DeviceConfig &device)
{
    Json actions = Json::object();
    for (int button = 1; button <= device.model->relays; ++button) {
        Json action = numberedObject(json.find("actions"), button);
        if (device.actions.contains(button))
            action.set("recall", Json::string(device.actions[button]));
        else if (action.find("recall") && action.children.size() == 1)
            continue;
        else
            action.update("recall", Json::string({}), false);
        if (!action.children.empty())
            actions.append(num(button), action);
    }
    json.update("actions", actions, !actions.children.empty());
}

Json deviceToJson(const DeviceConfig &device, bool mayHoldNotes)
{
    Json json = device.origin;
    json.set("id", Json::string(device.id));
    json.update("name", Json::string(device.name), !device.name.isEmpty());
    writeModel(json, *device.model);
    json.update("machine", Json::number(device.machine), device.model->format().machines > 1);
    for (const LabelKind kind : allLabelKinds) {
        if (device.count(kind) > 0)
            writeNumbered(json, keyword(kind) + 's', device.labels.value(kind), Json::string);
    }
    Json locked = Json::array();
    for (const int number : device.locked.numbers())
        locked.children.push_back(Json::number(number));
    json.update("locked", locked, !device.locked.isEmpty());
    if (device.model->isSwitcher()) {
        writeLevels(json, device, mayHoldNotes);
    } else {
        writeActions(json, device);
        writeRelayRules(json, device, mayHoldNotes);
    }
    return json;
}

Json linkToJson(const LinkConfig &link, bool mayHoldNotes)
{
    Json json = link.origin;
    json.set("port", Json::string(link.port));
    writeLinkBaud(json, link);
    for (const TimingKey &timing : timingKeys)
        json.update(timing.key, Json::number((link.settings.*timing.field).count()),
                    link.settings.*timing.field != LineSettings().*timing.field);
    Json devices = Json::array();
    for (const DeviceConfig &device : link.devices)
        devices.children.push_back(deviceToJson(device, mayHoldNotes));
    json.set("devices", std::move(devices));
    return json;
}

} // namespace

Result<RackConfig> parseRack(const QByteArray &bytes, const QString &file)
{
    const Result<Json> root = parseJson(bytes, file);
    if (!root)
        return root.error();
    return RackReader(file).read(*root);
}

QByteArray toBytes(const RackConfig &config)
{
    Json root = config.origin;
    const auto isNew = [](const DeviceConfig *device) {
        return !device->interlocks.isEmpty() || !device->limits.isEmpty()
               || !device->follows.isEmpty();
    };
    const int version = scheduleNeedsVersion3(config)
                                || std::ranges::any_of(config.links, &LinkConfig::hasChoiceOfSpeed)
                            ? 3
                        : std::ranges::any_of(config.devices(), isNew) ? 2
                                                                       : 1;
    writeHeader(root, rackFormat, version);
    if (moveNoteAside(root, "name", looksLikeText, !config.name.isEmpty()))
        root.update("name", Json::string(config.name), !config.name.isEmpty());
    Json links = Json::array();
    for (const LinkConfig &link : config.links)
        links.children.push_back(linkToJson(link, version == 1));
    root.set("links", std::move(links));
    writeSchedule(root, config);
    writeWeb(root, config.web);
    writeMqtt(root, config.mqtt);
    writeVideohub(root, config.videohub);
    return toBytes(root);
}

} // namespace rackpanel
