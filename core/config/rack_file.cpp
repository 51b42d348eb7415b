#include "core/config/rack_file.h"

#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/config/holds.h"
#include "core/config/levels_file.h"
#include "core/config/model_file.h"
#include "core/config/relay_rules_file.h"
#include "core/config/schedule_file.h"
#include "core/link/ports.h"
#include "core/migration/migration.h"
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

QStringList keysOfKind(bool isSwitcher)
{
    return isSwitcher ? QStringList{"inputs", "outputs", "follows"}
                      : QStringList{"relays", "actions", "interlocks", "limits"};
}

class RackReader : private JsonReader
{
public:
    using JsonReader::JsonReader;

    Result<RackConfig> read(const Json &root)
    {
        if (!checkHeader(root, rackFormat))
            return *error();
        for (const Json &link : items(&required(root, "links"))) {
            if (!error())
                readLink(link);
        }
        if (const std::optional<Error> fault = error())
            return *fault;
        m_rack.doubts = doubtsIn(root, [&] {
            checkObject(root, {"format", "version", "name", "links", "videohub", "schedule",
                               "holidays", "web", "mqtt"});
            m_rack.name = text(root, "name").simplified();
            readSchedule(*this, root, m_rack);
        });
        holdEntries(m_rack);
        readLevels(*this, m_rack);
        holdDevices();
        readSection(root.find("videohub"), m_rack.videohub,
                    std::bind_front(readVideohub, std::cref(m_rack)));
        readSection(root.find("web"), m_rack.web, readWeb);
        readSection(root.find("mqtt"), m_rack.mqtt, readMqtt);
        m_rack.origin = root;
        m_rack.warnings = warnings();
        return m_rack;
    }

private:
    template <typename Section, typename Read>
    void readSection(const Json *json, Section &section, Read readSettings)
    {
        if (!json)
            return;
        JsonReader &reader = *this;
        section.origin = *json;
        section.doubts = doubtsIn(*json, [&] { readSettings(reader, *json, section); });
    }

    void readLink(const Json &json)
    {
        isObject(json);
        const Json &port = required(json, "port");
        LinkConfig link{.port = normalPort(text(port)), .origin = json};
        check(port, checkPort(link.port));
        if (portKind(link.port) != PortKind::Simulated) {
            const QString key =
                portKind(link.port) == PortKind::Tcp ? nameKey(link.port) : link.port;
            if (m_portLines.contains(key))
                fail(port,
                     Text::tr("the port %1 is on line %2 too. Put all of its devices in one link.")
                         .arg(link.port, num(m_portLines[key])));
            m_portLines[key] = port.line;
        }
        for (const Json &entry : items(&required(json, "devices"))) {
            const DeviceConfig device = readDevice(entry);
            if (error())
                return;
            check(entry, link.checkRoomFor(device));
            link.devices << device;
        }
        link.doubts = doubtsIn(json, [&] { readLinkSettings(json, link); });
        m_rack.links << link;
        if (m_rack.links.size() > RackConfig::maxDevices)
            fail(json, Text::tr("a rack may have %1 links and as many devices at most.")
                           .arg(RackConfig::maxDevices));
    }

    void readLinkSettings(const Json &json, LinkConfig &link)
    {
        checkObject(json, QStringList{"port", "devices", "timeout_ms", "gap_ms", "poll_ms"}
                              + (link.hasChoiceOfSpeed() ? QStringList{"baud"} : QStringList()));
        for (const TimingKey &timing : timingKeys) {
            const Json *value = json.find(timing.key);
            if (const std::optional<int> ms =
                    value ? number(*value, timing.key, timing.least, timing.most) : std::nullopt)
                link.settings.*timing.field = std::chrono::milliseconds(*ms);
        }
        readLinkBaud(*this, link);
    }

    DeviceConfig readDevice(const Json &json)
    {
        isObject(json);
        DeviceConfig device{
            .id = readId(required(json, "id")), .model = readModel(*this, json), .origin = json};
        if (device.model)
            device.doubts = doubtsIn(json, [&] { readDeviceSettings(json, device); });
        return device;
    }

    void readDeviceSettings(const Json &json, DeviceConfig &device)
    {
        const Model &model = *device.model;
        checkObject(json, QStringList{"id", "name", "model", "machine", "locked"}
                              + (model.speaks2000Or3000() ? modelKeyNames() : QStringList())
                              + keysOfKind(model.isSwitcher()));
        device.name = text(json, "name");
        if (const Json *machine = json.find("machine"))
            device.machine =
                number(*machine, Text::tr("the machine number of a %1").arg(model.name), 1,
                       model.format().machines)
                    .value_or(1);
        for (const Json &lock : items(json.find("locked"))) {
            if (const std::optional<int> locked =
                    number(lock, Text::tr("a locked %1").arg(keyword(device.channelKind())), 1,
                           model.channels()))
                device.locked.insert(*locked);
        }
        readLabels(json, device);
        if (model.isSwitcher())
            return;
        readRelayRules(*this, json, device);
        eachNumbered(json.find("actions"), Text::tr("button"), model.relays,
                     [&](int button, const Json &action) {
                         if (checkObject(action, {"recall"}, {"recall"})
                             && !text(action, "recall").isEmpty())
                             device.actions[button] = text(action, "recall");
                     });
    }

    void holdDevices()
    {
        for (LinkConfig &link : m_rack.links) {
            for (DeviceConfig &device : link.devices)
                device.heldBy = device.doubts + link.doubts
                                + (device.model->isSwitcher() ? Doubts() : m_rack.doubts);
        }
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

Json deviceToJson(const Finish &finish, const DeviceConfig &device)
{
    Json json = device.origin;
    // A switcher that has become a card, or the reverse, has no use for its old settings.
    json.moveToNote([&device](const Json &member) {
        return keysOfKind(!device.model->isSwitcher()).contains(nameKey(member.key))
               && !concern(device.doubts, member.key);
    });
    json.set("id", Json::string(device.id));
    json.update("name", Json::string(device.name), !device.name.isEmpty());
    writeModel(json, *device.model);
    json.update("machine", Json::number(device.machine), device.model->format().machines > 1);
    for (const LabelKind kind : allLabelKinds) {
        if (device.count(kind) > 0)
            writeNumbered(json, keyword(kind) + 's', device.labels.value(kind), Json::string);
    }
    json.update("locked", Json::arrayOf(device.locked.numbers(), Json::number),
                !device.locked.isEmpty());
    if (device.model->isSwitcher()) {
        json.update("follows", Json::string(device.follows), !device.follows.isEmpty());
    } else {
        writeActions(json, device);
        writeRelayRules(json, device);
    }
    return finish(std::move(json), device.origin, device.doubts);
}

Json linkToJson(const Finish &finish, const LinkConfig &link)
{
    Json json = link.origin;
    json.set("port", Json::string(link.port));
    writeLinkBaud(json, link);
    for (const TimingKey &timing : timingKeys)
        json.update(timing.key, Json::number((link.settings.*timing.field).count()),
                    link.settings.*timing.field != LineSettings().*timing.field);
    json.set("devices", Json::arrayOf(link.devices, std::bind_front(deviceToJson, finish)));
    return finish(json, link.origin, link.doubts);
}

Json rackToJson(const RackConfig &config, const Finish &finish)
{
    Json root = config.origin;
    writeHeader(root, rackFormat);
    root.update("name", Json::string(config.name), !config.name.isEmpty());
    root.set("links", Json::arrayOf(config.links, std::bind_front(linkToJson, finish)));
    writeSchedule(root, config, finish);
    writeWeb(root, config.web, finish);
    writeMqtt(root, config.mqtt, finish);
    writeVideohub(root, config.videohub, finish);
    return finish(root, config.origin, config.doubts);
}

Doubts doubtsOf(const RackConfig &config)
{
    Doubts doubts;
    for (const Hold &hold : holdsOf(config))
        doubts << hold.doubt;
    return doubts;
}

} // namespace

Result<RackConfig> parseRack(const QByteArray &bytes, const QString &file)
{
    const Result<Json> root = parseAsCurrent(bytes, file);
    Result<RackConfig> config = root ? RackReader(file).read(*root) : root.error();
    if (config) {
        config->file = file;
        config->source = bytes;
    }
    return config;
}

QByteArray toBytes(const RackConfig &config)
{
    return toBytes(rackToJson(config, keepingDoubted));
}

Result<RackConfig> asSaved(const RackConfig &edited)
{
    Result<RackConfig> saved = parseRack(toBytes(edited), edited.file);
    if (!saved)
        return saved;
    const Result<> faithful = checkSaved(doubtsOf(edited), doubtsOf(*saved), [&] {
        return haveSameValue(rackToJson(edited, asWritten), rackToJson(*saved, asWritten));
    });
    return faithful ? saved : faithful.error();
}

RackEdit mendEdit(const Doubt &doubt, Mend how)
{
    return [doubt, how](RackConfig &config) -> Result<> {
        if (!doubtsOf(config).contains(doubt))
            return Error{Text::tr("The rack file has changed meanwhile. Look again.")};
        Json root = config.origin;
        mend(root, doubt, how);
        const Result<RackConfig> mended = parseRack(toBytes(root), config.file);
        if (!mended)
            return mended.error();
        config = *mended;
        return {};
    };
}

} // namespace rackpanel
