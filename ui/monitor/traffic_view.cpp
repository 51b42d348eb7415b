#include "ui/monitor/traffic_view.h"

#include "core/base/text.h"
#include "core/storage/storage.h"
#include "ui/controller/window_controller.h"
#include "ui/monitor/log_view.h"
#include "ui/widgets/dialog.h"

#include <QCheckBox>
#include <QDir>
#include <QPushButton>
#include <QSortFilterProxyModel>

namespace rackpanel::ui {

class TrafficView::Filter final : public QSortFilterProxyModel
{
public:
    explicit Filter(TrafficView &view) : QSortFilterProxyModel(&view), m_view(view)
    {
        setSourceModel(view.m_model);
    }

protected:
    bool filterAcceptsRow(int index, const QModelIndex &) const override
    {
        const LogModel::Row &row = m_view.m_model->row(index);
        // Failed polls stay visible even when polling is hidden, since they help to find faults.
        if (row.routine && !row.trouble && m_view.m_hidePolling->isChecked())
            return false;
        return m_view.m_link->currentIndex() <= 0
               || row.cells.at(1) == m_view.m_link->currentText();
    }

private:
    TrafficView &m_view;
};

TrafficView::TrafficView(WindowController &controller)
    : m_controller(controller),
      m_model(new LogModel({tr("Time"), tr("Link"), tr("Direction"), tr("Bytes"), tr("Meaning")},
                           capacity, this)),
      m_link(new ComboBox),
      m_hidePolling(new QCheckBox(tr("Hide polling"))),
      m_pause(new QCheckBox(tr("Pause")))
{
    auto *filter = new Filter(*this);
    m_view =
        new LogView(filter, tr("Traffic"),
                    {"00:00:00.000", "/dev/ttyUSB00", tr("discarded"), "00 00 00 00 00 00 00 0"});
    m_link->setAccessibleName(tr("Link"));
    m_link->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_link->setMinimumContentsLength(22);
    auto *bar = new QHBoxLayout;
    for (QWidget *widget : std::initializer_list<QWidget *>{m_link, m_hidePolling, m_pause})
        bar->addWidget(widget);
    bar->addStretch();
    bar->addWidget(plainButton(tr("Copy"), [this] { m_view->copy(); }));
    bar->addWidget(plainButton(tr("Save…"), [this] { save(); }));
    bar->addWidget(plainButton(tr("Clear"), [this] { m_model->clear(); }));
    auto *column = createLayout<QVBoxLayout>(this, {8, 2, 8, 2}, 4);
    column->addLayout(bar);
    column->addWidget(m_view);

    connect(m_link, &QComboBox::currentIndexChanged, filter, &QSortFilterProxyModel::invalidate);
    connect(m_hidePolling, &QCheckBox::toggled, filter, &QSortFilterProxyModel::invalidate);
    connect(m_pause, &QCheckBox::toggled, this, &TrafficView::listen);
    connect(&controller.seat(), &Seat::devicesChanged, this, &TrafficView::listLinks);
    connect(&controller.seat(), &Seat::traffic, this, [this](const Traffic &entry) {
        const bool trouble =
            entry.kind != Traffic::Kind::Sent && entry.kind != Traffic::Kind::Received;
        m_model->append(
            {{entry.timeText(), entry.link, entry.kindText(), hex(entry.bytes), entry.meaning},
             trouble,
             entry.polling});
    });
    listLinks();
}

void TrafficView::listLinks()
{
    const QString chosen = m_link->currentText();
    QStringList names = textsOf(m_controller.state().devices, &DeviceState::link);
    names.removeDuplicates();
    names.sort();
    m_link->clear();
    m_link->addItems(QStringList{tr("All links")} + names);
    m_link->setCurrentText(chosen);
}

void TrafficView::listen()
{
    m_controller.seat().listenToTraffic(isVisible() && !m_pause->isChecked());
}

void TrafficView::showEvent(QShowEvent *)
{
    listen();
}

void TrafficView::hideEvent(QHideEvent *)
{
    listen();
}

void TrafficView::save()
{
    askFile(this, FileUse::Save, tr("Save Traffic"), QDir::home().filePath("traffic.txt"), "txt",
            [this, text = m_view->text(false)](const QString &path) {
                m_controller.check(writeExport(path, text.toUtf8()));
            });
}

} // namespace rackpanel::ui
