#include "app/cli/commands.h"
#include "core/automation/scheduler.h"
#include "core/automation/unattended_recall.h"
#include "core/text.h"

namespace rackpanel::cli {
namespace {

Result<> setPaused(Run &run, bool paused)
{
    if (const Result<> done = pauseSchedule(run.rack(), paused, "rackctl"); !done) {
        run.fail(DeviceFailure, done.error().text);
        return {};
    }
    return showSchedule(run);
}

} // namespace

bool awaitsSequence(const Invocation &call, const std::optional<QByteArray> &input,
                    PresetLibrary &presets)
{
    if (call.command->name != "recall" || call.has("dry-run") || call.has("no-wait"))
        return false;
    const QString &word = call.arguments.first();
    const Result<Preset> preset =
        input && !presets.contains(word) ? parsePreset(*input, word) : presets.find(word);
    return preset && preset->isSequence();
}

Result<> runSequence(Run &run, const Request &request)
{
    const quint64 operation = run.rack().nextOperation();
    Sequencer &sequencer = run.rack().sequencer();
    if (!run.call().has("no-wait")) {
        QObject::connect(&sequencer, &Sequencer::stepBegan, &run,
                         [&run, operation](const RunningSequence &where) {
                             if (where.operation == operation)
                                 run.tell(Text::tr("Step %1 of %2: %3")
                                              .arg(num(where.step), num(where.steps), where.text));
                         });
        run.carryOut(request);
        return {};
    }
    if (!run.rack().isLive())
        return Error{Text::tr("--no-wait needs a program that holds the rack and goes on with the "
                              "sequence: the window, or rackctl serve.")};
    Request detached = request;
    detached.askedAt = run.askedAt();
    // Only a refusal comes while this lives.
    QObject refusals;
    run.rack().submit(detached, &refusals, [&run](const Report &report) { run.conclude(report); });
    if (std::ranges::count(sequencer.running(), operation, &RunningSequence::operation) > 0) {
        run.tell(Text::tr("Started."));
        run.conclude({});
    }
    return {};
}

Result<> stopSequences(Run &run)
{
    const QString name = run.arguments().value(0);
    QList<RunningSequence> chosen = run.rack().sequencer().running();
    if (!run.arguments().isEmpty())
        chosen.removeIf(
            [&name](const RunningSequence &each) { return !sameName(each.name, name); });
    if (chosen.isEmpty() && !run.arguments().isEmpty() && !run.presets().contains(name))
        return run.presets().find(name).error();
    Json stopped = Json::array();
    for (const RunningSequence &each : std::as_const(chosen)) {
        run.rack().sequencer().stop(each.operation, "rackctl");
        stopped.children.push_back(Json::string(each.name));
        run.tell(Text::tr("Stopped \"%1\" at step %2 of %3.")
                     .arg(each.name, num(each.step), num(each.steps)));
    }
    if (run.wantsJson())
        run.sayJson(wrapped("stopped", stopped));
    else if (chosen.isEmpty())
        run.say(Text::tr("There was nothing to stop."));
    run.finish();
    return {};
}

Result<> showSchedule(Run &run)
{
    const QList<ScheduleEntry> entries = run.config().schedule;
    const ScheduleState state = run.rack().timetable().state(entries, Timetable::localNow());
    if (state.paused)
        run.tell(Text::tr("The schedule is paused."));
    if (entries.isEmpty())
        run.tell(Text::tr("The schedule has no entries."));
    else if (!run.rack().isLive())
        run.warn(Text::tr("No program holds the rack, so the schedule is not being kept."));
    Json list = Json::array();
    for (qsizetype index = 0; index < entries.size(); ++index) {
        const ScheduleEntry &entry = entries[index];
        const auto &[next, last] = state.entries[index];
        Json json = wrapped("recall", Json::string(entry.recall));
        json.append("at", Json::string(entry.timeText()));
        json.append("next", next ? Json::string(
                                next->toOffsetFromUtc(next->offsetFromUtc()).toString(Qt::ISODate))
                                 : Json());
        json.append("enabled", Json::boolean(entry.enabled));
        json.append("last", last.isEmpty() ? Json() : Json::string(last));
        list.children.push_back(json);
        const QString outlook = next ? Text::tr("next %1").arg(next->toString("yyyy-MM-dd HH:mm"))
                                : entry.enabled ? Text::tr("over")
                                                : Text::tr("switched off");
        run.tell(
            QString("%1 %2: %3 (%4)").arg(entry.timeText(), entry.daysText(), entry.recall, outlook)
            + (last.isEmpty() ? QString() : Text::tr("; last %1").arg(last)));
        if (const Result<Request> request = unattendedRecall(run.rack(), entry.recall, {});
            next && !request)
            run.warn(request.error().text);
    }
    Json json = wrapped("schedule", list);
    json.append("paused", Json::boolean(state.paused));
    if (run.wantsJson())
        run.sayJson(json);
    run.finish();
    return {};
}

Result<> pauseRuns(Run &run)
{
    return setPaused(run, true);
}

Result<> resumeRuns(Run &run)
{
    return setPaused(run, false);
}

} // namespace rackpanel::cli
