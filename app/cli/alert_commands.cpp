#include "app/cli/commands.h"
#include "app/cli/output.h"
#include "core/automation/interrupted_runs.h"
#include "core/base/text.h"
#include "core/rack/alerting.h"

namespace rackpanel::cli {
namespace {

void sayAlerts(Run &run)
{
    const QList<Alert> &alerts = run.rack().alerts().all();
    QList<QStringList> rows{{Text::tr("ID"), Text::tr("TIME"), Text::tr("ALERT")}};
    for (const Alert &alert : alerts)
        rows.append({num(alert.id), alert.time.toString("yyyy-MM-dd HH:mm:ss"), alert.toText()});
    if (run.wantsJson())
        run.sayJson(alertsJson(alerts));
    for (const QString &line :
         alerts.isEmpty() ? QStringList{Text::tr("There are no alerts.")} : tabulate(rows))
        run.tell(line);
    run.finish();
}

/// With no holder, nobody has yet looked at what the last one left unfinished.
void whenAlertsAreComplete(Run &run, const std::function<void()> &next)
{
    if (run.config().devices().isEmpty())
        next();
    else
        reportInterruptedRuns(run.rack(), &run, next);
}

} // namespace

Result<> listAlerts(Run &run)
{
    whenAlertsAreComplete(run, [&run] { sayAlerts(run); });
    return {};
}

Result<> clearListedAlerts(Run &run)
{
    const Result<std::optional<int>> id = readAlertId(
        run.arguments().isEmpty() ? std::nullopt : std::optional(run.arguments().first()));
    if (!id)
        return id.error();
    return clearAlerts(run.rack(), *id, "rackctl", run.unlessEnded([&run](const Result<> &saved) {
        if (saved)
            whenAlertsAreComplete(run, [&run] { sayAlerts(run); });
        else
            run.fail(DeviceFailure, saved.error().text);
    }));
}

} // namespace rackpanel::cli
