#include "ui/controller/staged_presets.h"

#include "core/model/recall.h"

namespace rackpanel::ui {

namespace {

/// Ignores the steps' texts, which change with every label.
bool doTheSame(const Request &a, const Request &b)
{
    const auto isSameStep = [](const Sequence::Step &x, const Sequence::Step &y) {
        return std::tie(x.changes, x.wait, x.fallback, x.awaited, x.within)
               == std::tie(y.changes, y.wait, y.fallback, y.awaited, y.within);
    };
    const Sequence left = a.sequence.value_or(Sequence());
    const Sequence right = b.sequence.value_or(Sequence());
    return a.via == b.via && a.changes == b.changes && left.repeats == right.repeats
           && std::ranges::equal(left.steps, right.steps, isSameStep);
}

} // namespace

void StagedPresets::remember(const Preset &preset, const Request &request)
{
    m_staged[preset.file] = {preset.name, request};
}

QStringList StagedPresets::dropOutdated(const RackConfig &rack, const PresetIndex &presets)
{
    if (m_stage.size() == 0)
        m_staged.clear();
    QStringList lines;
    for (const QString &path : m_staged.keys()) {
        const PresetIndex::Entry *entry = presets.entryAt(path);
        const Result<Request> now = !entry          ? Error{tr("It was deleted or renamed.")}
                                    : entry->preset ? recallRequest(*entry->preset, rack, &presets)
                                                    : entry->preset.error();
        if (now && doTheSame(*now, m_staged[path].request))
            continue;
        if (const Staged old = m_staged.take(path); m_stage.removeVia(old.request.via))
            lines << tr("\"%1\" is no longer staged. %2")
                         .arg(old.name, now ? tr("What it does has changed.") : now.error().text);
    }
    const qsizetype unfit = m_stage.removeIf([&rack](const Change &change) {
        const DeviceConfig *device = rack.device(change.device);
        return !device || !checkChange(change, *device);
    });
    if (unfit > 0)
        lines << tr("The devices were edited. Staged changes that no longer fit were dropped: %1.")
                     .arg(unfit);
    return lines;
}

} // namespace rackpanel::ui
