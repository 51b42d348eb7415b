#include "app/cli/commands.h"
#include "app/cli/output.h"
#include "core/device/matrix_switcher.h"
#include "core/device/relay_card.h"
#include "core/rack/recall.h"
#include "core/text.h"

namespace rackpanel::cli {
namespace {

Json statusJson(const Rack &rack, const DeviceConfig &config)
{
    const Device &device = *rack.device(config.id);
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
    const auto *card = qobject_cast<const RelayCard *>(&device);
    if (!card) {
        json.append("routes", current(Route{}));
        return json;
    }
    json.append("firmware", card->firmware() ? Json::string(*card->firmware()) : Json());
    json.append("jumper", card->jumperSet() ? Json::boolean(*card->jumperSet()) : Json());
    json.append("relays", each([card](int relay) {
                    const std::optional<int> on = card->reading(relay).confirmed;
                    return on ? toJson(SwitchRelay{on == 1}) : Json();
                }));
    Json remaining = card->isOnline() ? Json::object() : Json();
    for (const int relay : card->runningTimers().numbers())
        remaining.append(num(relay), card->remaining(relay)
                                         ? Json::number(card->remaining(relay)->count())
                                         : Json());
    json.append("remaining", remaining);
    json.append("delays", current(StoreDelay{}));
    json.append("buttons", current(StoreButtonMode{}));
    return json;
}

QString numberedLabel(const DeviceConfig &config, LabelKind kind, int number)
{
    return (num(number) + ' ' + config.label(kind, number)).trimmed();
}

QStringList statusRow(const Rack &rack, const DeviceConfig &config, int number)
{
    const Device &device = *rack.device(config.id);
    const auto text = [&](const Action &like) {
        const std::optional<Action> value = currentValue({config.id, number, like}, rack);
        return value ? valueText(*value, config) : Text::tr("unknown");
    };
    QStringList row{numberedLabel(config, config.channelKind(), number)};
    if (!config.model->isSwitcher())
        row << text(SwitchRelay{}) << text(StoreDelay{}) << text(StoreButtonMode{});
    else if (const int input = device.reading(number).confirmed.value_or(offInput);
             input != offInput)
        row << numberedLabel(config, LabelKind::Input, input);
    else
        row << text(Route{});
    if (!rack.locks().obstacle(config, number).isEmpty())
        row << Text::tr("locked");
    return row;
}

void sayTable(Run &run, const DeviceConfig &config)
{
    const Device &device = *run.rack().device(config.id);
    QStringList facts{config.modelText(), device.line().name(),
                      device.isOnline() ? Text::tr("online") : Text::tr("offline")};
    const auto *card = qobject_cast<const RelayCard *>(&device);
    if (card && card->firmware() && card->jumperSet())
        facts << Text::tr("firmware %1").arg(*card->firmware())
              << (*card->jumperSet() ? Text::tr("Event jumper set")
                                     : Text::tr("Event jumper open"));
    run.say((config.title() == config.id ? config.id : config.title() + " (" + config.id + ')')
            + ": " + facts.join(", "));
    if (!device.isOnline())
        return;
    QList<QStringList> rows{card ? QStringList{Text::tr("RELAY"), Text::tr("STATE"),
                                               Text::tr("DELAY"), Text::tr("BUTTON")}
                                 : QStringList{Text::tr("OUTPUT"), Text::tr("INPUT")}};
    for (int number = 1; number <= config.model->channels(); ++number)
        rows << statusRow(run.rack(), config, number);
    for (const QString &line : tabulate(rows))
        run.say("  " + line);
}

void reportStatus(Run &run)
{
    const QStringList ids = run.devices();
    Json devices = Json::array();
    for (const QString &id : ids) {
        const DeviceConfig &config = *run.config().device(id);
        if (run.wantsJson()) {
            devices.children.push_back(statusJson(run.rack(), config));
            continue;
        }
        if (id != ids.first())
            run.say({});
        sayTable(run, config);
    }
    if (run.wantsJson())
        run.sayJson(wrapped("devices", devices));
    bool failed = run.warnOfOffline(ids);
    for (const QString &id : ids) {
        const Device &device = *run.rack().device(id);
        const auto isUnknown = [&device](int number) { return !device.reading(number).confirmed; };
        if (device.isOnline()
            && std::ranges::any_of(ChannelSet::upTo(device.model().channels()).numbers(),
                                   isUnknown)) {
            run.warn(Text::tr("%1 did not report everything. Check that it is a %2.")
                         .arg(id, device.model().name));
            failed = true;
        }
    }
    run.finish(failed ? DeviceFailure : Success);
}

} // namespace

Result<> reconnect(Run &run)
{
    for (const QString &id : run.devices())
        run.rack().device(id)->line().resume();
    return showStatus(run);
}

Result<> showStatus(Run &run)
{
    if (run.devices().isEmpty())
        run.warn(Text::tr("The rack has no devices."));
    run.rack().read(run.devices(), Device::Depth::Everything, &run, [&run] { reportStatus(run); });
    return {};
}

} // namespace rackpanel::cli
