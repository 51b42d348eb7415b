#include "ui/monitor/activity_view.h"

#include "core/base/csv.h"
#include "core/base/text.h"
#include "core/storage/storage.h"
#include "ui/controller/window_controller.h"
#include "ui/monitor/activity_filter.h"
#include "ui/monitor/activity_model.h"
#include "ui/monitor/log_view.h"
#include "ui/style/icons.h"
#include "ui/widgets/dialog.h"

#include <QCheckBox>
#include <QDir>
#include <QPushButton>

namespace rackpanel::ui {

ActivityView::ActivityView(WindowController &controller)
    : m_controller(controller),
      m_model(new ActivityModel(this)),
      m_filter(new ActivityFilter(*m_model)),
      m_words(new TextField),
      m_device(new ComboBox),
      m_trouble(new QCheckBox(tr("Failures only"))),
      m_view(new LogView(m_filter, tr("Activity"), {"0000-00-00 00:00:00 nnnnn", QString(24, 'n')}))
{
    m_view->setRootIsDecorated(true);
    m_view->setIndentation(16);
    auto *column = createLayout<QVBoxLayout>(this, {8, 2, 8, 4}, 4);
    column->addLayout(createBar());
    column->addWidget(m_view);
    connect(&controller.seat(), &Seat::activityAdded, this, &ActivityView::append);
    connect(&controller.seat(), &Seat::configChanged, this, &ActivityView::listDevices);
    connect(m_filter, &QAbstractItemModel::rowsInserted, this,
            [this](const QModelIndex &parent, int first) {
                if (!m_filter->search().isEmpty() && !parent.isValid())
                    m_view->expand(m_filter->index(first, 0));
            });
}

QLayout *ActivityView::createBar()
{
    m_words->setObjectName("words");
    m_words->setPlaceholderText(tr("Find a label, a date or who did it"));
    m_words->setAccessibleName(m_words->placeholderText());
    m_words->setClearButtonEnabled(true);
    m_words->addAction(icon("search", &Theme::muted), QLineEdit::LeadingPosition);
    m_words->setMaximumWidth(420);
    m_device->setAccessibleName(tr("Device"));
    m_device->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_device->setMinimumContentsLength(14);
    QPushButton *save = plainButton(tr("Export…"), [this] { exportCsv(); });
    save->setToolTip(tr("Save the entries that are listed as a CSV file"));
    connect(m_words, &QLineEdit::textChanged, this, &ActivityView::search);
    connect(m_words, &TextField::escapePressed, m_words, &QLineEdit::clear);
    connect(m_device, &QComboBox::activated, this, &ActivityView::search);
    connect(m_trouble, &QCheckBox::toggled, this, &ActivityView::search);
    auto *bar = new QHBoxLayout;
    bar->addWidget(m_words, 100);
    bar->addWidget(m_device);
    bar->addWidget(m_trouble);
    bar->addStretch(1);
    bar->addWidget(save);
    return bar;
}

void ActivityView::listDevices()
{
    if (!isVisible())
        return;
    const QString chosen = m_device->currentData().toString();
    m_device->clear();
    m_device->addItem(tr("All devices"), QString());
    for (const DeviceConfig *device : m_controller.config().devices())
        m_device->addItem(printable(device->title()), device->id);
    m_device->setCurrentIndex(std::max(0, m_device->findData(chosen)));
    if (!chosen.isEmpty())
        search();
}

void ActivityView::showEvent(QShowEvent *)
{
    listDevices();
    showAfter({});
    load();
}

void ActivityView::hideEvent(QHideEvent *)
{
    m_model->reset({});
}

void ActivityView::load()
{
    if (!m_queue)
        m_queue = Disk::system().createQueue(Disk::Use::Read);
    m_appended = 0;
    m_queue->run(std::bind_front(readLog, m_controller.seat().logPath()),
                 [this](QList<LogEntry> stored) { showAfter(std::move(stored)); });
}

LogEntry ActivityView::entryOf(const Activity &activity) const
{
    return LogEntry::of(activity, m_controller.seat().requester().window);
}

void ActivityView::showAfter(QList<LogEntry> stored)
{
    if (!isVisible())
        return;
    QList<LogEntry> recent;
    for (const Activity &activity : m_controller.seat().activity())
        recent << entryOf(activity);
    m_model->reset(joinLogs(std::move(stored), recent));
    search();
}

void ActivityView::append(const Activity &activity)
{
    if (!isVisible())
        return;
    m_model->append(entryOf(activity));
    // Starting afresh drops what has left the file, so a view that stays open does not grow.
    if (++m_appended > 5 * Activity::kept)
        load();
}

void ActivityView::search()
{
    ActivityFilter::Search search{
        .words = m_words->text().simplified().split(' ', Qt::SkipEmptyParts),
        .device = m_device->currentIndex() > 0 ? m_device->currentText() : QString(),
        .troubleOnly = m_trouble->isChecked()};
    for (int index = 1; index < m_device->count(); ++index)
        search.devices << m_device->itemText(index);
    // Carrying each unfolded row over to the new filter would take minutes in a long log.
    m_view->collapseAll();
    m_filter->setSearch(search);
    if (!search.isEmpty())
        m_view->expandAll();
    m_view->scrollToBottom();
}

void ActivityView::exportCsv()
{
    // Without the byte order mark, Excel would misread every accent.
    QString csv =
        QChar(QChar::ByteOrderMark) + toCsvLine({"Time", "By", "Through", "What", "Failure"});
    for (const LogEntry &entry : m_filter->entries())
        csv += toCsvLine({entry.time.chopped(4), entry.requester(), entry.via(), entry.text,
                          entry.isTrouble ? "yes" : ""});
    askFile(this, FileUse::Save, tr("Export Activity"), QDir::home().filePath("activity.csv"),
            "csv", [this, csv](const QString &path) {
                if (m_controller.check(writeExport(path, csv.toUtf8())))
                    m_controller.inform(tr("Exported to %1.").arg(path));
            });
}

} // namespace rackpanel::ui
