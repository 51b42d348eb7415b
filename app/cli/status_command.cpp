#include "app/cli/commands.h"
#include "app/cli/output.h"
#include "core/base/text.h"
#include "core/model/comparison.h"

namespace rackpanel::cli {
namespace {

QString numberedLabel(const DeviceConfig &config, LabelKind kind, int number)
{
    return (num(number) + ' ' + config.label(kind, number)).trimmed();
}

QStringList statusRow(const RackState &rack, const DeviceConfig &config, int number)
{
    const auto text = [&](const Action &like) {
        const std::optional<Action> value = currentValue({config.id, number, like}, rack);
        return value ? valueText(*value, config) : Text::tr("unknown");
    };
    QStringList row{numberedLabel(config, config.channelKind(), number)};
    if (!config.model->isSwitcher())
        row << text(SwitchRelay{}) << text(StoreDelay{}) << text(StoreButtonMode{});
    else if (const int input = rack.device(config.id).reading(number).confirmed.value_or(offInput);
             input != offInput)
        row << numberedLabel(config, LabelKind::Input, input);
    else
        row << text(Route{});
    if (!rack.lockReason(config.id, number).isEmpty())
        row << Text::tr("locked");
    return row;
}

void sayTable(CommandContext &context, const RackState &rack, const DeviceConfig &config)
{
    const DeviceState &device = rack.device(config.id);
    QStringList facts{config.modelText(), device.link,
                      device.isOnline() ? Text::tr("online") : Text::tr("offline")};
    if (const CardState &card = device.card; card.firmware && card.jumperSet)
        facts << Text::tr("firmware %1").arg(*card.firmware)
              << (*card.jumperSet ? Text::tr("Event jumper set") : Text::tr("Event jumper open"));
    context.say((config.title() == config.id ? config.id : config.title() + " (" + config.id + ')')
                + ": " + facts.join(", "));
    if (!device.isOnline())
        return;
    QList<QStringList> rows{config.model->isSwitcher()
                                ? QStringList{Text::tr("OUTPUT"), Text::tr("INPUT")}
                                : QStringList{Text::tr("RELAY"), Text::tr("STATE"),
                                              Text::tr("DELAY"), Text::tr("BUTTON")}};
    for (int number = 1; number <= config.model->channels(); ++number)
        rows << statusRow(rack, config, number);
    for (const QString &line : tabulate(rows))
        context.say("  " + line);
    if (device.inputSignals.isEmpty())
        return;
    QStringList present;
    for (const int input : device.inputSignals.keys(true))
        present << numberedLabel(config, LabelKind::Input, input);
    context.say("  "
                + (present.isEmpty()
                       ? Text::tr("No input has a signal.")
                       : Text::tr("Inputs with a signal: %1").arg(present.join(", "))));
}

void reportStatus(CommandContext &context)
{
    const RackState rack = context.state();
    const QStringList ids = context.devices();
    context.sayJson(statusJson(rack, ids));
    for (const QString &id : context.wantsJson() ? QStringList() : ids) {
        if (id != ids.first())
            context.say({});
        sayTable(context, rack, *rack.config.device(id));
    }
    context.finishWith(rack.unknownStateReasons(ids));
}

} // namespace

Result<> reconnect(CommandContext &context)
{
    for (const QString &id : context.devices())
        context.rack().device(id)->line().reconnect();
    return showStatus(context);
}

Result<> showStatus(CommandContext &context)
{
    if (context.devices().isEmpty())
        context.warn(Text::tr("The rack has no devices."));
    context.rack().read(context.devices(), Device::Depth::Everything, &context,
                        [&context] { reportStatus(context); });
    return {};
}

} // namespace rackpanel::cli
