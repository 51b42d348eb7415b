#include "ui/monitor/activity_filter.h"

#include "ui/monitor/activity_model.h"

namespace rackpanel::ui {

ActivityFilter::ActivityFilter(ActivityModel &model) : QSortFilterProxyModel(&model), m_model(model)
{
    setRecursiveFilteringEnabled(true);
    setSourceModel(&model);
}

void ActivityFilter::setSearch(const Search &search)
{
    m_search = search;
    m_search.devices.removeIf([&search](const QString &title) {
        return title == search.device || !title.contains(search.device);
    });
    m_device = QRegularExpression(R"((?<![\w"(]))" + QRegularExpression::escape(search.device)
                                      + R"((?=[,:.]| is | has |$))",
                                  QRegularExpression::UseUnicodePropertiesOption);
    invalidate();
}

bool ActivityFilter::namesDevice(QString text) const
{
    // "Stage power" is not "power".
    for (const QString &longer : m_search.devices)
        text.remove(longer);
    return text.startsWith(m_search.device + ' ') || text.contains(m_device);
}

bool ActivityFilter::filterAcceptsRow(int row, const QModelIndex &parent) const
{
    const LogEntry &entry = m_model.entry(m_model.index(row, 0, parent));
    const auto isFound = [&entry](const QString &word) {
        return entry.time.contains(word) || entry.text.contains(word, Qt::CaseInsensitive)
               || entry.by.contains(word, Qt::CaseInsensitive);
    };
    return (entry.isTrouble || !m_search.troubleOnly)
           && std::ranges::all_of(m_search.words, isFound)
           && (m_search.device.isEmpty() || namesDevice(entry.text));
}

QList<LogEntry> ActivityFilter::entries() const
{
    QList<LogEntry> all;
    for (int row = 0; row < rowCount(); ++row) {
        const QModelIndex top = index(row, 0);
        for (int child = 0; child < rowCount(top); ++child)
            all << m_model.entry(mapToSource(index(child, 0, top)));
        if (const std::optional<LogEntry> own = m_model.logged(mapToSource(top).row()))
            all << *own;
    }
    std::ranges::stable_sort(all, {}, &LogEntry::time);
    return all;
}

} // namespace rackpanel::ui
