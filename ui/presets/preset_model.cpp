#include "ui/presets/preset_model.h"

#include "core/base/text.h"
#include "core/model/comparison.h"
#include "core/room/edits.h"
#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"

namespace rackpanel::ui {

PresetModel::PresetModel(WindowController &controller, QObject *parent)
    : QAbstractListModel(parent), m_controller(controller)
{
    m_repaintTimer.setSingleShot(true);
    connect(&m_repaintTimer, &QTimer::timeout, this, [this] {
        if (!m_rows.isEmpty())
            emit dataChanged(index(0), index(rowCount() - 1));
    });
    const auto remarkSoon = [this] {
        if (!m_repaintTimer.isActive())
            m_repaintTimer.start(20);
    };
    connect(&controller.seat(), &Seat::deviceChanged, this, remarkSoon);
    connect(&controller.seat(), &Seat::sequencesChanged, this, remarkSoon);
    // A preset's request depends on the followers and interlocks, so clear the cache.
    connect(&controller.seat(), &Seat::configChanged, this, [this, remarkSoon] {
        for (const Row &row : std::as_const(m_rows))
            row.request.reset();
        remarkSoon();
    });
    connect(&controller.seat().presets(), &PresetCache::changed, this, &PresetModel::reload);
    connect(&controller.seat(), &Seat::devicesChanged, this, &PresetModel::reload);
    connect(&controller, &WindowController::filterChanged, this, &PresetModel::reload);
    reload();
}

void PresetModel::reload()
{
    const auto matches = [this](const Subject &subject) {
        const DeviceConfig *device = m_controller.config().device(subject.device);
        const LabelKind kind = subject.kind.value_or(LabelKind::Relay);
        return (device && m_controller.matchesFilter(device->label(kind, subject.number)))
               || sameName(m_controller.filter(), keyword(kind) + ' ' + num(subject.number));
    };
    const QSet<QString> settingIt =
        m_controller.filter().isEmpty()
            ? QSet<QString>()
            : presetsSetting(matches, m_controller.seat().presets().index());
    beginResetModel();
    m_rows.clear();
    for (QString group;
         const PresetIndex::Entry &each : m_controller.seat().presets().index().entries()) {
        if (!m_controller.filter().isEmpty() && !m_controller.matchesFilter(each.name)
            && !m_controller.matchesFilter(each.place.group)
            && !settingIt.contains(nameKey(each.name)))
            continue;
        if (std::exchange(group, each.place.group) != each.place.group)
            m_rows.append({{.name = group.isEmpty() ? tr("Other") : group,
                            .preset = Error(),
                            .place = {group}}});
        m_rows.append({each});
    }
    endResetModel();
}

int PresetModel::gapFor(int row, int gap) const
{
    const auto isBetweenGroups = [this](int place) {
        return place == 0 || place == rowCount() || isHeading(place);
    };
    if (!isHeading(row))
        return gap == 0 && isHeading(0) ? 1 : gap;
    const int step = gap > row ? 1 : -1;
    while (!isBetweenGroups(gap))
        gap += step;
    return gap;
}

RoomEdit PresetModel::moveEdit(int row, int gap) const
{
    using Entry = PresetIndex::Entry;
    gap = gapFor(row, gap);
    const auto isMoved = [this, row](const Entry &each) {
        return isHeading(row) ? each.place.group == entry(row).place.group
                              : each.path == entry(row).path;
    };
    // Work on the whole library, since the filter may hide some of it.
    const QList<Entry> before = m_controller.seat().presets().index().entries();
    const Entry &beside = entry(std::max(gap - 1, 0));
    const bool goesFirst = gap == 0 || isHeading(gap - 1);
    const auto isBeside = [&](const Entry &each) {
        return goesFirst || isHeading(row) ? each.place.group == beside.place.group
                                           : each.path == beside.path;
    };
    qsizetype target = std::ranges::find_if(before, isBeside) - before.begin();
    while (!goesFirst && target < before.size() && isBeside(before[target]))
        ++target;

    QList<Entry> wanted = before;
    const auto split = wanted.begin() + target;
    const auto first = std::stable_partition(wanted.begin(), split, std::not_fn(isMoved));
    std::stable_partition(split, wanted.end(), isMoved);
    if (!isHeading(row) && first != wanted.end())
        first->place.group = beside.place.group;
    const auto isSame = [](const Entry &a, const Entry &b) {
        return a.path == b.path && a.place == b.place;
    };
    return std::ranges::equal(before, wanted, isSame) ? RoomEdit() : arrangePresets(wanted);
}

const Result<Request> &PresetModel::request(int row) const
{
    const Row &held = m_rows.at(row);
    if (!held.request)
        held.request = m_controller.preflight(held.entry.preset);
    return *held.request;
}

bool PresetModel::isLive(int row) const
{
    return request(row) && rackpanel::isLive(*request(row), m_controller.state());
}

QString PresetModel::note(int row) const
{
    const PresetIndex::Entry &shown = entry(row);
    if (std::ranges::count(m_controller.seat().sequences(), shown.name, &RunningSequence::name) > 0)
        return tr("running");
    if (isLive(row))
        return tr("live");
    if (shown.preset && shown.preset->shortcut != 0)
        return tr("Ctrl+%1").arg(shown.preset->shortcut);
    if (shown.preset && shown.preset->confirm)
        return tr("asks first");
    return shown.preset && shown.preset->isSequence() ? tr("sequence") : QString();
}

QString PresetModel::emptyText() const
{
    if (!m_controller.filter().isEmpty())
        return tr("No preset matches the filter.");
    return m_controller.mayEdit()
               ? tr("There are no presets yet. Set the rack up as you want it, then "
                    "choose Save Current.")
               : tr("There are no presets.");
}

int PresetModel::rowCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_rows.size());
}

Qt::ItemFlags PresetModel::flags(const QModelIndex &index) const
{
    return index.isValid() && isHeading(index.row()) ? Qt::NoItemFlags
                                                     : QAbstractListModel::flags(index);
}

QVariant PresetModel::data(const QModelIndex &index, int role) const
{
    if (!index.isValid())
        return {};
    const int row = index.row();
    const PresetIndex::Entry &shown = entry(row);
    if (isHeading(row) && role != Qt::DisplayRole)
        return {};
    switch (role) {
    case Qt::DisplayRole:
        return printable(shown.name);
    case PathRole:
        return shown.path;
    case Qt::DecorationRole:
        return !request(row) ? icon("warning", &Theme::failed)
               : isLive(row) ? icon("check", &Theme::live)
                             : icon("connecting", &Theme::line);
    case Qt::AccessibleTextRole:
        return !request(row) ? tr("%1, cannot be recalled").arg(shown.name)
               : isLive(row) ? tr("%1, matches the rack").arg(shown.name)
                             : shown.name;
    case Qt::ToolTipRole:
        return toolTipText(data(index, Qt::AccessibleTextRole).toString());
    default:
        return {};
    }
}

} // namespace rackpanel::ui
