#include "ui/buttons/preset_keys.h"

#include "ui/buttons/panel_key.h"
#include "ui/presets/preset_model.h"

#include <QKeyEvent>
#include <QScrollBar>
#include <QStyledItemDelegate>

namespace rackpanel::ui {
namespace {

class KeyDelegate final : public QStyledItemDelegate
{
public:
    explicit KeyDelegate(PresetList &list) : QStyledItemDelegate(&list), m_list(list) {}

    QSize sizeHint(const QStyleOptionViewItem &, const QModelIndex &index) const override
    {
        // Always reserve the scroll bar's width, so that nothing moves when it appears.
        const int room = m_list.width() - m_list.verticalScrollBar()->sizeHint().width() - 4;
        const int keyWidth = room / std::clamp(room / 180, 1, 5);
        return m_list.presets().isHeading(index.row()) ? QSize(room, 24)
                                                       : QSize(keyWidth, keyWidth * 9 / 20);
    }

    void paint(QPainter *painter, const QStyleOptionViewItem &option,
               const QModelIndex &index) const override
    {
        const PresetModel &model = m_list.presets();
        if (model.isHeading(index.row())) {
            paintGroupHeading(*painter, option, index.data().toString());
            return;
        }
        const bool works = bool(model.request(index.row()));
        KeyFace face{.label = index.data().toString(),
                     .note = works ? model.note(index.row()) : PresetKeys::tr("cannot be recalled"),
                     .dim = !works};
        if (model.isLive(index.row()))
            face.point.state = Crosspoint::State::Confirmed;
        paintKey(*painter, option.rect.adjusted(3, 3, -3, -3), face, option.palette,
                 keyFont(option.font, option.rect.size()), false,
                 option.state.testFlag(QStyle::State_HasFocus));
    }

private:
    PresetList &m_list;
};

} // namespace

PresetKeys::PresetKeys(WindowController &controller) : PresetList(controller)
{
    setObjectName("presetKeys");
    setItemDelegate(new KeyDelegate(*this));
    setFrameShape(NoFrame);
    viewport()->setAutoFillBackground(false);
    setFlow(LeftToRight);
    setWrapping(true);
    setResizeMode(Adjust);
    setSelectionMode(NoSelection);
    // Take no focus on a click, so that a stray Space cannot recall the preset again.
    setFocusPolicy(Qt::TabFocus);
    connect(this, &QListView::clicked, this, &PresetKeys::recall);
}

void PresetKeys::keyPressEvent(QKeyEvent *event)
{
    if (event->key() != Qt::Key_Space)
        PresetList::keyPressEvent(event);
    else if (!event->isAutoRepeat())
        recall(currentIndex());
}

void PresetKeys::mouseDoubleClickEvent(QMouseEvent *)
{
    // The first click has already recalled the preset.
}

void PresetKeys::recall(const QModelIndex &index)
{
    if (index.isValid() && !presets().isHeading(index.row()))
        presets().controller().recall(index.data(PresetModel::PathRole).toString());
}

} // namespace rackpanel::ui
