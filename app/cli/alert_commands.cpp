#include "app/cli/commands.h"
#include "app/cli/output.h"
#include "core/automation/lost_runs.h"
#include "core/base/text.h"
#include "core/rack/records/alerting.h"

namespace rackpanel::cli {
namespace {

void sayAlerts(CommandContext &context)
{
    const QList<Alert> &alerts = context.rack().alerts().all();
    QList<QStringList> rows{{Text::tr("ID"), Text::tr("TIME"), Text::tr("ALERT")}};
    for (const Alert &alert : alerts)
        rows.append({num(alert.id), alert.time.toString("yyyy-MM-dd HH:mm:ss"), alert.toText()});
    warnOfUnkeptSchedule(context);
    context.sayJson(alertsJson(alerts));
    for (const QString &line :
         alerts.isEmpty() ? QStringList{Text::tr("There are no alerts.")} : tabulate(rows))
        context.tell(line);
    context.finish();
}

/// If no program held the rack, nobody has raised alerts for what was missed or cut short.
void whenAlertsAreComplete(CommandContext &context, const std::function<void()> &next)
{
    if (context.config().devices().isEmpty() || context.rack().isLive())
        next();
    else
        reportUnkeptSchedule(context.rack(), context.dispatcher().schedule(), &context, next);
}

} // namespace

Result<> listAlerts(CommandContext &context)
{
    whenAlertsAreComplete(context, [&context] { sayAlerts(context); });
    return {};
}

Result<> clearListedAlerts(CommandContext &context)
{
    const Result<std::optional<int>> id = readAlertId(
        context.arguments().isEmpty() ? std::nullopt : std::optional(context.arguments().first()));
    if (!id)
        return id.error();
    return clearAlerts(context.rack(), *id, context.origin().by,
                       whileAlive(&context, [&context](const Result<> &saved) {
                           if (saved)
                               whenAlertsAreComplete(context, [&context] { sayAlerts(context); });
                           else
                               context.fail(DeviceFailure, saved.error().text);
                       }));
}

} // namespace rackpanel::cli
