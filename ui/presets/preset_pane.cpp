#include "ui/presets/preset_pane.h"

#include "core/room/edits.h"
#include "ui/controller/mend_bar.h"
#include "ui/presets/preset_actions.h"
#include "ui/presets/preset_model.h"
#include "ui/presets/preset_preview.h"
#include "ui/presets/preset_rows.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QApplication>
#include <QBoxLayout>
#include <QDir>
#include <QMenu>
#include <QPushButton>
#include <QShortcut>
#include <QToolButton>

namespace rackpanel::ui {

PresetPane::PresetPane(WindowController &controller)
    : m_controller(controller),
      m_list(new PresetRows(controller)),
      m_model(&m_list->presets()),
      m_actions(new PresetActions(controller, this)),
      m_preview(new PresetPreview),
      m_mend(new MendBar(controller, QBoxLayout::TopToBottom, mendPreset)),
      m_recall(plainButton({}, [this] { recallSelected(); })),
      m_save(plainButton(tr("Save Current…"), [this] { saveCurrent(); }))
{
    m_list->setContextMenuPolicy(Qt::CustomContextMenu);
    m_recall->setObjectName("recall");
    m_save->setObjectName("savePreset");
    for (QPushButton *button : {m_recall, m_save})
        button->setFocusPolicy(Qt::TabFocus);

    auto *title = new PlainLabel(tr("Presets"));
    title->setFont(scaled(font(), 1.05, QFont::Bold));
    auto *header = new QHBoxLayout;
    header->addWidget(title, 1);
    header->addWidget(menuButton(tr("Preset menu"), [this](QMenu &menu) { fillMenu(menu); }));
    auto *column = createLayout<QVBoxLayout>(this, {});
    column->addLayout(header);
    // Fixed shares, so that selecting a preset moves no row away from under a double click.
    column->addWidget(m_list, 2);
    auto *details = new QWidget;
    auto *detailColumn = createLayout<QVBoxLayout>(details, {});
    detailColumn->addWidget(m_mend);
    detailColumn->addWidget(m_preview, 1);
    column->addWidget(details, 1);
    for (QWidget *part : std::initializer_list<QWidget *>{m_list, m_preview, details})
        part->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
    column->addWidget(m_recall);
    column->addWidget(m_save);

    connect(m_list->selectionModel(), &QItemSelectionModel::selectionChanged, this,
            &PresetPane::onSelection);
    connect(m_model, &QAbstractItemModel::modelReset, this, [this] {
        const QModelIndexList same = m_model->match(m_model->index(0), PresetModel::PathRole,
                                                    m_selectedPath, 1, Qt::MatchExactly);
        if (same.isEmpty() || m_selectedPath.isEmpty())
            onSelection();
        else
            m_list->selectionModel()->select(same.first(), QItemSelectionModel::Select);
    });
    connect(m_model, &QAbstractItemModel::dataChanged, this, &PresetPane::showPreview);
    connect(&controller.seat(), &Seat::configChanged, this, &PresetPane::showPreview);
    connect(m_list, &QListView::doubleClicked, this, [this](const QModelIndex &index) {
        if (QApplication::mouseButtons() == Qt::LeftButton && index.row() == selectedRow())
            recallSelected();
    });
    connect(m_list, &QWidget::customContextMenuRequested, this, [this](QPoint position) {
        popUpMenu(this, m_list->mapToGlobal(position), [this](QMenu &menu) { fillMenu(menu); });
    });
    connect(&controller, &WindowController::modeChanged, this, &PresetPane::showMode);
    // After a recall, the preview would only clutter the grid.
    connect(&controller, &WindowController::recalled, m_list, &QListView::clearSelection);
    auto *shortcut = new QShortcut(this);
    shortcut->setKeys({Qt::CTRL | Qt::Key_Return, Qt::CTRL | Qt::Key_Enter});
    shortcut->setAutoRepeat(false);
    connect(shortcut, &QShortcut::activated, this, &PresetPane::recallSelected);
    showMode();
}

int PresetPane::selectedRow() const
{
    const QModelIndexList selected = m_list->selectionModel()->selectedIndexes();
    return selected.isEmpty() ? -1 : selected.first().row();
}

void PresetPane::onSelection()
{
    const int row = selectedRow();
    m_selectedPath = row < 0 ? QString() : m_model->entry(row).path;
    m_controller.preview().take();
    if (row >= 0 && m_model->request(row))
        m_controller.preview().add(netChanges(*m_model->request(row)));
    showPreview();
}

void PresetPane::showPreview()
{
    const int row = selectedRow();
    QString disabledReason;
    if (row < 0)
        disabledReason = tr("Select a preset to see what it would change.");
    else
        disabledReason = m_model->request(row).error().text;

    const Doubts doubts =
        row >= 0 && m_model->entry(row).preset ? m_model->entry(row).preset->doubts : Doubts();
    m_mend->setDoubts(doubts);
    if (disabledReason.isEmpty())
        m_preview->showRecall(*m_model->request(row), m_controller.state());
    else
        m_preview->showRemark(m_model->rowCount() > 0 && doubts.isEmpty() ? disabledReason
                                                                          : QString());

    if (!disabledReason.isEmpty() && m_recall->hasFocus())
        m_list->setFocus();
    enableIf(m_recall, disabledReason.isEmpty(), disabledReason,
             tr("Ctrl+Enter, or double-click the preset"));
}

void PresetPane::showMode()
{
    m_recall->setText(m_controller.isTakeMode() ? tr("Stage") : tr("Recall"));
    m_recall->setIcon(icon(m_controller.isTakeMode() ? "stage" : "take"));
    m_recall->setMinimumHeight(byDensity(m_controller.density(), 30, 34, 48));
    m_save->setVisible(m_controller.mayEdit());
    showPreview();
}

void PresetPane::recallSelected()
{
    if (selectedRow() >= 0)
        m_controller.recall(QString(m_selectedPath));
}

void PresetPane::clearSelection()
{
    m_list->clearSelection();
}

void PresetPane::saveCurrent()
{
    m_actions->saveCurrent();
}

void PresetPane::fillMenu(QMenu &menu)
{
    const QString path = m_selectedPath;
    const auto add = [&](const QString &text, const std::function<void()> &act) {
        enableIf(menu.addAction(text, this, act), !path.isEmpty(), tr("Select a preset first."));
    };
    if (!m_controller.isTakeMode())
        add(tr("&Recall\tCtrl+Enter"), [this, path] { m_controller.recall(path); });
    add(tr("S&tage for Take"), [this, path] {
        m_controller.setTakeMode(true);
        m_controller.recall(path);
    });
    if (!m_controller.mayEdit())
        return;
    menu.addSeparator();
    menu.addAction(tr("&Save Current…\tCtrl+S"), this, &PresetPane::saveCurrent);
    menu.addAction(tr("New Se&quence…"), m_actions, &PresetActions::newSequence);
    const std::initializer_list<std::pair<QString, void (PresetActions::*)(const QString &)>>
        chores{{tr("&Edit…"), &PresetActions::edit},
               {tr("&Update from the Rack"), &PresetActions::update},
               {tr("Re&name…\tF2"), &PresetActions::rename},
               {tr("Du&plicate"), &PresetActions::addCopyOf},
               {tr("Used &By…"), &PresetActions::showUses},
               {tr("&Delete\tDel"), &PresetActions::remove},
               {tr("E&xport…"), &PresetActions::exportFile}};
    for (const auto &[text, chore] : chores)
        add(text, std::bind_front(chore, m_actions, path));
    menu.addSeparator();
    add(tr("Move Up\tAlt+Up"), [this] { m_list->moveSelected(-1); });
    add(tr("Move Down\tAlt+Down"), [this] { m_list->moveSelected(1); });
    add(tr("Move to &Group…"), [this, path] { m_actions->regroup(path); });
    menu.addSeparator();
    menu.addAction(tr("&Import…"), m_actions, [this] { m_actions->importFile(QDir::homePath()); });
    menu.addAction(tr("Restore a De&leted Preset…"), m_actions, [this] {
        m_actions->importFile(m_controller.seat().presets().index().deletedFolder());
    });
}

void PresetPane::keyPressEvent(QKeyEvent *event)
{
    const bool editable = m_controller.mayEdit() && selectedRow() >= 0;
    if (event->key() == Qt::Key_Escape)
        m_list->clearSelection();
    else if (event->key() == Qt::Key_F2 && editable)
        m_actions->rename(m_selectedPath);
    else if (event->key() == Qt::Key_Delete && editable)
        m_actions->remove(QString(m_selectedPath));
    else
        event->ignore();
}

} // namespace rackpanel::ui
