import board
import pygame

pygame.init()
pygame.display.set_mode(board.SIZE, pygame.OPENGL | pygame.DOUBLEBUF | pygame.RESIZABLE)
clock = pygame.time.Clock()
while True:
    board.draw(pygame.time.get_ticks() / 1000)
    pygame.display.flip()
    clock.tick(50)
    for event in pygame.event.get() or ([] if board.ANIMATES else [pygame.event.wait(), *pygame.event.get()]):
        if event.type == pygame.TEXTINPUT:
            board.key(event.text)
        elif event.type in (pygame.KEYDOWN, pygame.KEYUP) and event.key == pygame.K_LEFT:
            board.named("left", event.type == pygame.KEYDOWN)
        elif event.type in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP) and event.button <= 3:
            name = ("left", "middle", "right")[event.button - 1]
            board.button(name, event.type == pygame.MOUSEBUTTONDOWN, *event.pos)
        elif event.type == pygame.MOUSEMOTION and any(event.buttons):
            board.dragged(*event.pos)
        elif event.type == pygame.MOUSEWHEEL:
            board.scrolled(event.y)
        elif event.type == pygame.VIDEORESIZE:
            board.resized(*event.size)
