//go:build !purego

#include "textflag.h"

// These kernels count bits by looking up each half of a byte in a table.

DATA nibbles<>+0(SB)/8, $0x0302020102010100
DATA nibbles<>+8(SB)/8, $0x0403030203020201
GLOBL nibbles<>(SB), RODATA|NOPTR, $16

// Y7 is that table, Y6 masks the low half of each byte, and Y5 is zero.
#define COUNTING_CONSTANTS \
	VBROADCASTI128 nibbles<>(SB), Y7; \
	MOVL           $0x0f0f0f0f, AX; \
	VMOVD          AX, X6; \
	VPBROADCASTD   X6, Y6; \
	VPXOR          Y5, Y5, Y5

// The twin of commonBitsPortable.
//
// func commonBitsAVX2(out []int32, sets, set []uint64)
TEXT ·commonBitsAVX2(SB), NOSPLIT, $0-72
	MOVQ           out_base+0(FP), DI
	MOVQ           out_len+8(FP), CX
	MOVQ           sets_base+24(FP), SI
	MOVQ           set_base+48(FP), BX
	MOVQ           set_len+56(FP), R8
	COUNTING_CONSTANTS

set:
	XORQ  DX, DX
	VPXOR Y0, Y0, Y0

four:
	VMOVDQU (SI)(DX*8), Y1
	VPAND   (BX)(DX*8), Y1, Y1
	VPSRLW  $4, Y1, Y2
	VPAND   Y6, Y1, Y1
	VPAND   Y6, Y2, Y2
	VPSHUFB Y1, Y7, Y1
	VPSHUFB Y2, Y7, Y2
	VPADDB  Y1, Y0, Y0
	VPADDB  Y2, Y0, Y0
	ADDQ    $4, DX
	CMPQ    DX, R8
	JL      four

	VPSADBW      Y5, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSRLDQ      $8, X0, X1
	VPADDD       X1, X0, X0
	VMOVSS       X0, (DI)
	LEAQ         (SI)(R8*8), SI
	ADDQ         $4, DI
	DECQ         CX
	JG           set
	VZEROUPPER
	RET

// parts holds sets of 256 bits, and chosen, which is not empty, has a bit for each. The
// result is the sum, over the chosen ones, of the bits that they share with part.
//
// func sharedBitsAVX2(parts *uint64, chosen []uint64, part *[4]uint64) uint64
TEXT ·sharedBitsAVX2(SB), NOSPLIT, $0-48
	MOVQ           parts+0(FP), SI
	MOVQ           chosen_base+8(FP), DI
	MOVQ           chosen_len+16(FP), CX
	MOVQ           part+32(FP), BX
	COUNTING_CONSTANTS
	VPXOR          Y0, Y0, Y0

	// Y3 and Y4 have the low and the high halves of the bytes of part, each in the low half.
	VMOVDQU (BX), Y3
	VPSRLW  $4, Y3, Y4
	VPAND   Y6, Y3, Y3
	VPAND   Y6, Y4, Y4

word:
	MOVQ  (DI), DX
	TESTQ DX, DX
	JZ    next

bit:
	TZCNTQ  DX, AX
	SHLQ    $5, AX
	VMOVDQU (SI)(AX*1), Y1
	VPSRLW  $4, Y1, Y2
	VPAND   Y3, Y1, Y1
	VPAND   Y4, Y2, Y2
	VPSHUFB Y1, Y7, Y1
	VPSHUFB Y2, Y7, Y2
	VPADDB  Y1, Y2, Y1
	VPSADBW Y5, Y1, Y1
	VPADDQ  Y1, Y0, Y0
	LEAQ    -1(DX), AX
	ANDQ    AX, DX
	JNZ     bit

next:
	ADDQ $8, DI
	ADDQ $(64*32), SI
	DECQ CX
	JG   word

	VEXTRACTI128 $1, Y0, X1
	VPADDQ       X1, X0, X0
	VPSRLDQ      $8, X0, X1
	VPADDQ       X1, X0, X0
	VMOVQ        X0, ret+40(FP)
	VZEROUPPER
	RET
