#pragma once

#include "core/model/log_entry.h"
#include "core/storage/disk.h"
#include "ui/widgets/controls.h"

#include <QWidget>

class QCheckBox;

namespace rackpanel::ui {

class ActivityFilter;
class ActivityModel;
class LogView;
class WindowController;

/// What changed in the rack and who did it, as far back as the log file goes. It holds its entries
/// only while it is shown.
class ActivityView : public QWidget
{
    Q_OBJECT

public:
    explicit ActivityView(WindowController &controller);

protected:
    void showEvent(QShowEvent *event) override;
    void hideEvent(QHideEvent *event) override;

private:
    QLayout *createBar();
    void listDevices();
    void load();
    /// Shows these entries of the file, and then the seat's own.
    void showAfter(QList<LogEntry> stored);
    void append(const Activity &activity);
    LogEntry entryOf(const Activity &activity) const;
    void search();
    void exportCsv();

    WindowController &m_controller;
    ActivityModel *m_model;
    ActivityFilter *m_filter;
    TextField *m_words;
    ComboBox *m_device;
    QCheckBox *m_trouble;
    LogView *m_view;
    /// Since the file was last read.
    int m_appended = 0;
    std::unique_ptr<DiskQueue> m_queue;
};

} // namespace rackpanel::ui
