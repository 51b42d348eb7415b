#pragma once

#include "core/model/log_entry.h"

#include <QRegularExpression>
#include <QSortFilterProxyModel>

namespace rackpanel::ui {

class ActivityModel;

/// Leaves the entries that match a search, each under the row of its recall.
class ActivityFilter : public QSortFilterProxyModel
{
    Q_OBJECT

public:
    struct Search
    {
        /// An entry must contain each, in its time, its requester or its text.
        QStringList words;
        /// A device's title; empty for any.
        QString device;
        /// The titles of all the rack's devices.
        QStringList devices;
        bool troubleOnly = false;

        bool isEmpty() const { return words.isEmpty() && device.isEmpty() && !troubleOnly; }
    };

    explicit ActivityFilter(ActivityModel &model);

    const Search &search() const { return m_search; }
    void setSearch(const Search &search);
    /// Every entry that is left, with the children of each row after it.
    QList<LogEntry> entries() const;

protected:
    bool filterAcceptsRow(int row, const QModelIndex &parent) const override;

private:
    bool namesDevice(QString text) const;

    ActivityModel &m_model;
    Search m_search;
    QRegularExpression m_device;
};

} // namespace rackpanel::ui
